/**
 * A piecewise-flat rate: forward interest rates, or a name's hazard rate. `rates[j]` holds up to
 * `knots[j]`, and the last rate for ever, so there is one more rate than there are knots.
 */
export interface Curve {
  readonly knots: readonly number[];
  readonly rates: readonly number[];
}

/** Flat curves share this array, since work that depends on the knots alone is kept by their identity. */
export const NO_KNOTS: readonly number[] = [];

export function flatCurve(rate: number): Curve {
  return { knots: NO_KNOTS, rates: [rate] };
}

/** The curve whose accumulated rate runs straight from 0 through `totals` at the ascending `times`, and on. */
export function curveThrough(times: readonly number[], totals: readonly number[]): Curve {
  return {
    knots: times.slice(0, -1),
    rates: totals.map((total, j) => (j === 0 ? total / times[0] : (total - totals[j - 1]) / (times[j] - times[j - 1]))),
  };
}

export function scaleCurve(curve: Curve, factor: number): Curve {
  return factor === 1 ? curve : { knots: curve.knots, rates: curve.rates.map((rate) => rate * factor) };
}

/** The rate integrated from 0 to `time`. */
export function accumulatedRate({ knots, rates }: Curve, time: number): number {
  let sum = 0;
  let start = 0;
  let piece = 0;
  for (; piece < knots.length && knots[piece] < time; piece++) {
    sum += rates[piece] * (knots[piece] - start);
    start = knots[piece];
  }
  return sum + rates[piece] * (time - start);
}

/** The rate just before `time`. */
export function rateAt({ knots, rates }: Curve, time: number): number {
  let piece = 0;
  while (piece < knots.length && knots[piece] < time) piece++;
  return rates[piece];
}

export function discountFactor(forwards: Curve, time: number): number {
  return Math.exp(-accumulatedRate(forwards, time));
}

export function defaultProbability(hazard: Curve, time: number): number {
  return -Math.expm1(-accumulatedRate(hazard, time));
}

export function survivalProbability(hazard: Curve, time: number): number {
  return Math.exp(-accumulatedRate(hazard, time));
}
