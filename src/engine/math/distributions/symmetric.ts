import { findRoot } from "../roots";
import { logNormalDensity, normalCdf, normalDensity, normalQuantile } from "../special";
import { tabulate } from "../tabulate";

/** A distribution that is symmetric about 0. */
export interface Symmetric {
  density(x: number): number;
  cdf(x: number): number;
  quantile(p: number): number;
}

export interface Student extends Symmetric {
  logDensity(x: number): number;
}

export const NORMAL: Student = {
  density: normalDensity,
  logDensity: logNormalDensity,
  cdf: normalCdf,
  quantile: normalQuantile,
};

const STRETCH_BREAKS = [0, 0.75, 1.5, 2.25, 3, 4, 6, 10, 20, 40, 100, 300, 710];
const DEPTH_BREAKS = [0, 0.5, 1.5, 4, 9, 20, 45, 100, 250, 745];

/**
 * A fast distribution function and quantile from a slow `logTail(x)` = log P(X > x), x ≥ 0. Both are tabulated
 * in the stretch asinh x and the depth −log 2p, so that far tails keep about 13 digits.
 */
export function fromLogTail(logTail: (x: number) => number): Pick<Symmetric, "cdf" | "quantile"> {
  const depthAt = tabulate((stretch) => -Math.LN2 - logTail(Math.sinh(stretch)), STRETCH_BREAKS);
  const stretchAt = tabulate((depth) => {
    if (depth <= depthAt(0)) return 0;
    const above = STRETCH_BREAKS.findIndex((stretch) => depthAt(stretch) >= depth);
    if (above < 0) return STRETCH_BREAKS.at(-1)!;
    return findRoot((stretch) => depthAt(stretch) - depth, STRETCH_BREAKS[above - 1], STRETCH_BREAKS[above]);
  }, DEPTH_BREAKS);
  return {
    cdf(x) {
      const tail = Math.abs(x) > 1e300 ? 0 : 0.5 * Math.exp(-depthAt(Math.asinh(Math.abs(x))));
      return x < 0 ? tail : 1 - tail;
    },
    quantile(p) {
      const tail = Math.min(p, 1 - p);
      const size = tail > 0 ? Math.sinh(stretchAt(-Math.log(2 * tail))) : Infinity;
      return Math.sign(p - 0.5) * size;
    },
  };
}
