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

export const NO_HAZARD = flatCurve(0);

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

/** The piece that holds just before `time`, by bisection. */
export function pieceAt({ knots }: Curve, time: number): number {
  let low = 0;
  for (let high = knots.length; low < high;) {
    const middle = (low + high) >> 1;
    if (knots[middle] < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A curve with more knots, such as a rate for every day, is summed once and not at every look-up. */
const MOST_KNOTS_WALKED = 64;
const totalsToKnots = new WeakMap<Curve, number[]>();

function accumulatedOnLongCurve(curve: Curve, time: number): number {
  const { knots, rates } = curve;
  let totals = totalsToKnots.get(curve);
  if (!totals) {
    let sum = 0;
    totals = knots.map((knot, piece) => (sum += rates[piece] * (knot - (knots[piece - 1] ?? 0))));
    totalsToKnots.set(curve, totals);
  }
  const piece = pieceAt(curve, time);
  return piece === 0 ? rates[0] * time : totals[piece - 1] + rates[piece] * (time - knots[piece - 1]);
}

/** The rate integrated from 0 to `time`. */
export function accumulatedRate(curve: Curve, time: number): number {
  const { knots, rates } = curve;
  if (knots.length > MOST_KNOTS_WALKED) return accumulatedOnLongCurve(curve, time);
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
export function rateAt(curve: Curve, time: number): number {
  return curve.rates[pieceAt(curve, time)];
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
