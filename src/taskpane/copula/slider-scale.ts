import type { Family, ParameterRule } from "../../engine/copulas/family";
import { roundParameter } from "./draft";

export const SLIDER_STEPS = 100;

export interface SliderScale {
  positionOf(value: number): number;
  valueAt(position: number): number;
}

type Stretch = readonly [forth: (value: number) => number, back: (stretched: number) => number];

/** An unbounded parameter moves evenly in Kendall's tau or in its logarithm, where equal steps look alike. */
function stretchOf({ kendall }: Family, { key, search: [lowest, highest] }: ParameterRule): Stretch | undefined {
  if (highest <= 1) return undefined;
  if (kendall?.key === key) return [kendall.tau, kendall.parameter];
  return lowest > 0 ? [Math.log, Math.exp] : undefined;
}

export function sliderScale(family: Family, rule: ParameterRule): SliderScale {
  const [lowest, highest] = rule.search;
  const clamp = (value: number): number => Math.min(Math.max(value, lowest), highest);
  const [forth, back] = stretchOf(family, rule) ?? [Number, Number];
  const [start, end] = highest <= 1 ? [0, Math.ceil(10 * highest) / 10] : [forth(lowest), forth(highest)];
  return {
    positionOf: (value) => Math.round((SLIDER_STEPS * (forth(clamp(value)) - start)) / (end - start)),
    valueAt: (position) => clamp(roundParameter(back(start + ((end - start) * position) / SLIDER_STEPS))),
  };
}
