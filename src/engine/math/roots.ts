export interface RootSettings {
  /** The error allowed in the root, on top of rounding. By default the root is exact to the last digits. */
  readonly tolerance?: number;
  /** The function's values at the two ends, where the caller has already paid for them. */
  readonly atLow?: number;
  readonly atHigh?: number;
}

const MOST_STEPS = 2200;

/**
 * A root of `f` between `low` and `high`, where its signs must differ. Brent's (1973) method: inverse
 * quadratic interpolation, with bisection whenever that fails to shrink the bracket fast enough.
 */
export function findRoot(f: (x: number) => number, low: number, high: number, settings: RootSettings = {}): number {
  const { tolerance = 0, atLow = f(low), atHigh = f(high) } = settings;
  if (!(Math.sign(atLow) * Math.sign(atHigh) <= 0)) throw new RangeError(`No sign change from ${low} to ${high}.`);

  // b is the best point so far, a the one before it, and the root lies between b and c.
  let [a, fa, b, fb, c, fc] = [low, atLow, high, atHigh, low, atLow];
  let step = b - a;
  let stepBefore = step;
  for (let count = 0; count < MOST_STEPS; count++) {
    if (Math.abs(fc) < Math.abs(fb)) [a, fa, b, fb, c, fc] = [b, fb, c, fc, b, fb];
    const least = 2 * Number.EPSILON * Math.abs(b) + tolerance / 2 + Number.MIN_VALUE;
    const half = (c - b) / 2;
    if (fb === 0 || Math.abs(half) <= least) return b;

    const secant = (fb * (a - b)) / (fb - fa);
    const trial = a === c ? secant : (secant * fc - (fb * fa * (c - b)) / (fb - fc)) / (fc - fa);
    const gains = Math.abs(stepBefore) >= least && Math.abs(fb) < Math.abs(fa);
    const inside = trial / half >= 0 && trial / half < 1.5 && Math.abs(trial) < Math.abs(stepBefore) / 2;
    [stepBefore, step] = gains && inside ? [step, trial] : [half, half];

    [a, fa] = [b, fb];
    b += Math.abs(step) > least ? step : Math.sign(half) * least;
    fb = f(b);
    if (Number.isNaN(fb)) throw new RangeError(`The function has no value at ${b}.`);
    if (fb > 0 === fc > 0) [c, fc, step, stepBefore] = [a, fa, b - a, b - a];
  }
  throw new RangeError(`No root was found from ${low} to ${high}.`);
}
