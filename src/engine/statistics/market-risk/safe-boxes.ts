import type { Law } from "../../copulas/latent-form";
import type { Growth } from "./growth";

/** The chances of a name's falling outside the boxes: ½, and then each this part of the one before. */
const BOXES = 56;
const SHRINKING = 0.85;

/**
 * A holding's worth moves one way with its latent variable. So where each stays on the good side of some limit, the
 * loss is at most that at the limits, and a path there need not be valued once the tail lies further out.
 */
export class SafeBoxes {
  /** For each name, 1 where a high latent variable loses money, and −1 where a low one does. */
  readonly signs: Float64Array;
  private readonly corners: readonly Float64Array[];
  private readonly worths = new Float64Array(BOXES);

  constructor({ form, addWorths }: Growth, weights: readonly number[]) {
    const chances = this.worths.map((_, box) => 0.5 * SHRINKING ** box);
    this.signs = Float64Array.from(weights, (weight) => (weight < 0 ? 1 : -1));
    const tailsOf = ({ quantile }: Law): Float64Array[] => [
      chances.map((chance) => quantile(chance)),
      chances.map((chance) => quantile(1 - chance)),
    ];
    const tails = new Map([...new Set(form.margins)].map((law) => [law, tailsOf(law)]));
    this.corners = form.margins.map((law, name) => tails.get(law)![Number(weights[name] < 0)]);
    this.corners.forEach((latents, name) => addWorths(name, latents, this.worths));
  }

  /** A path loses less than `loss` if, for every name, its sign × its latent variable is at most its limit. */
  limitsFor(loss: number): Float64Array {
    const box = this.worths.findLastIndex((worth) => 1 - worth < loss);
    return this.signs.map((sign, name) => (box < 0 ? -Infinity : sign * this.corners[name][box]));
  }
}
