/**
 * A piecewise-flat rate: forward interest rates, or a name's hazard rate. `rates[j]` holds up to
 * `knots[j]`, and the last rate for ever, so there is one more rate than there are knots.
 */
export interface Curve {
  readonly knots: readonly number[];
  readonly rates: readonly number[];
}

export function flatCurve(rate: number): Curve {
  return { knots: [], rates: [rate] };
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
