import { type BaseObject, Layer } from "@univerjs/preset-sheets-core";

/**
 * A layer of Univer 1.6 holds a subscription for every shape that it ever had. The outline of a selected spill is
 * drawn anew on each calculation, so a feed would leak 12 kB a tick. Here the subscription goes with its shape.
 */
export function stopLayerLeak(): void {
  Layer.prototype["_layerBehavior"] = function (this: Layer, shape: BaseObject): void {
    shape.onTransformChange$.subscribeEvent(() => this.makeDirty(true));
    shape.layer = this;
  };
}
