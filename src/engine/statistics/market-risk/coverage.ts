import { normalCdf } from "../../math/special";

/** How well a value at risk held. */
export interface Coverage {
  readonly periods: number;
  readonly exceptions: number;
  readonly expected: number;
  /** The p-value of Kupiec's test that exceptions come at the stated rate. */
  readonly kupiec: number;
  /** The p-value of Christoffersen's test of conditional coverage: the stated rate, and no clusters. */
  readonly christoffersen: number;
}

/** Of so many misses and hits at a hit rate, by default their own. */
function logLikelihood(misses: number, hits: number, rate = hits / (misses + hits)): number {
  return (misses && misses * Math.log1p(-rate)) + (hits && hits * Math.log(rate));
}

/** Likelihood ratio tests on whether each period was an exception, against χ² with one or two degrees of freedom. */
export function coverageOf(isException: readonly boolean[], confidence: number): Coverage {
  const exceptions = isException.filter(Boolean).length;
  const quiet = isException.length - exceptions;
  const ofRate = 2 * (logLikelihood(quiet, exceptions) - logLikelihood(quiet, exceptions, 1 - confidence));

  const count = (before: boolean, after: boolean): number =>
    isException.filter((now, period) => isException[period - 1] === before && now === after).length;
  const [stays, enters, leaves, repeats] = [false, true].flatMap((was) => [count(was, false), count(was, true)]);
  const ofClusters =
    2 *
    (logLikelihood(stays, enters) + logLikelihood(leaves, repeats) - logLikelihood(stays + leaves, enters + repeats));

  return {
    periods: isException.length,
    exceptions,
    expected: Number((isException.length * (1 - confidence)).toPrecision(12)),
    kupiec: 2 * normalCdf(-Math.sqrt(Math.max(ofRate, 0))),
    christoffersen: Math.exp(-Math.max(ofRate + ofClusters, 0) / 2),
  };
}
