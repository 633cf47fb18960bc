// What the paths of a risk run add up, and the few sums that a block sends back.
import type { Curve } from "../../../market/curve";
import type { DateWeights } from "./dates";
import type { RiskPlan } from "./plan";

/** Views of one replicate's sums. */
export interface Tallies {
  /** For each date, what is paid and written down since the one before. */
  readonly paid: Float64Array;
  readonly written: Float64Array;
  /** By date and name: two parts of the slope by the hazard accumulated by then. The second stays if a date moves. */
  readonly hazards: Float64Array;
  readonly overtaking: Float64Array;
  /** For each name. A check is the slope of its chance of default by maturity, whose mean is known. */
  readonly loadings: Float64Array;
  readonly jumps: Float64Array;
  readonly recoveries: Float64Array;
  readonly checks: Float64Array;
}

/** A block's sums are the value, each move's change, these blocks of one for each name, and each piece's slope. */
export const NAME_BLOCKS = ["loadings", "jumps", "recoveries", "checks"] as const;

export function tallyCount({ dates, loaded }: RiskPlan): number {
  return 2 * dates.times.length + 2 * dates.flows.length + NAME_BLOCKS.length * loaded.length;
}

export function talliesIn(sums: Float64Array, { dates, loaded }: RiskPlan): Tallies {
  let start = 0;
  const next = ({ length }: ArrayLike<unknown>): Float64Array => sums.subarray(start, (start += length));
  return {
    paid: next(dates.times),
    written: next(dates.times),
    hazards: next(dates.flows),
    overtaking: next(dates.flows),
    loadings: next(loaded),
    jumps: next(loaded),
    recoveries: next(loaded),
    checks: next(loaded),
  };
}

function weighted(tallies: Tallies, weights: DateWeights): number {
  let [paid, written, sum] = [0, 0, 0];
  for (let date = 0; date < weights.paid.length; date++) {
    sum +=
      weights.paid[date] * (paid += tallies.paid[date]) + weights.written[date] * (written += tallies.written[date]);
  }
  return sum;
}

/** A piece's rate adds to the hazard accumulated by a date in proportion to the time spent in it. */
function byPiece({ hazards, overtaking }: Tallies, times: readonly number[], curves: readonly Curve[]): number[] {
  return curves.flatMap(({ knots, rates }, name) => {
    const slopes = rates.map(() => 0);
    for (let piece = knots.length, date = times.length - 1, later = 0; piece >= 0; piece--) {
      const start = knots[piece - 1] ?? 0;
      if (piece < knots.length) slopes[piece] = later * (knots[piece] - start);
      for (; times[date] > start; date--) {
        const slope = hazards[date * curves.length + name] + overtaking[date * curves.length + name];
        slopes[piece] += slope * (times[date] - start);
        later += slope;
      }
    }
    return slopes;
  });
}

/** One replicate's sums, without the dates. The number of paths stays last. */
export function condense(sums: Float64Array, plan: RiskPlan, curves: readonly Curve[]): Float64Array {
  const tallies = talliesIn(sums, plan);
  const changes = plan.moves.map((move) => {
    let change = weighted(tallies, move);
    for (let k = 0; k < move.hazards.length; k++) {
      change += tallies.hazards[k] * move.hazards[k] + tallies.overtaking[k] * move.hazardsInPlace[k];
    }
    return change;
  });
  return Float64Array.from([
    weighted(tallies, plan.dates),
    ...changes,
    ...NAME_BLOCKS.flatMap((block) => [...tallies[block]]),
    ...byPiece(tallies, plan.dates.times, curves),
    sums[sums.length - 1],
  ]);
}
