// A payoff as paths need it: what each row adds to each total, and the slices that each copula prices.
import type { Copula } from "../../copulas/copula";
import { zeros } from "../../loss/integrand";
import { runsOff } from "../../market/obligor";
import type { ResolvedUnderlying } from "../../market/underlying";
import { sum } from "../../math/lists";
import { dot } from "../../math/matrix";
import { isSameValue } from "../../math/same-value";
import { type Payoff, type Total, paymentOf, settledAmount, sliceEnds } from "../../products/payoff";
import { type Model, copulaAt, groupByCopula } from "../model";
import { type Outcomes, SHORT_OF_ROUNDING, largestSum, rowAmounts, rowChances } from "../outcomes";

/** A contract is written down by `coefficient` × what the total adds between `low` and `high`. */
export interface PathSlice {
  readonly contract: number;
  readonly low: number;
  readonly high: number;
  readonly coefficient: number;
}

/** One total of a payoff from today on, as plain data. */
export interface PathTotal {
  /** What each row adds to it when a name reaches that row. */
  readonly steps: readonly number[];
  /** What each row pays for a unit written down. Undefined where the premium merely stops. */
  readonly payments: readonly number[] | undefined;
  readonly slices: readonly PathSlice[];
  readonly repayments?: Repayments;
}

/** What loans add to a total as they are repaid. */
export interface Repayments {
  /** Ascending, with the amount at each if no loan defaults. */
  readonly times: readonly number[];
  readonly amounts: readonly number[];
  /** For each row that is a default: the place of its loan's time, or −1, and what it then does not repay. */
  readonly places: readonly number[];
  readonly shares: readonly number[];
}

function repaymentsOf(
  { repaid }: Total,
  { obligors, schedule }: ResolvedUnderlying,
  { owners, levels }: Outcomes,
): Repayments | undefined {
  if (!repaid || !runsOff(obligors, schedule.maturity)) return undefined;
  const ends = owners.map((name, row) =>
    (row + 1) % levels === 0 && runsOff([obligors[name]], schedule.maturity)
      ? Math.max(obligors[name].end!, 0)
      : undefined,
  );
  const times = [...new Set(ends)].filter((end) => end !== undefined).sort((a, b) => a - b);
  const placeOf = new Map(times.map((time, place) => [time, place]));
  const [places, shares, amounts] = [
    ends.map((end) => placeOf.get(end!) ?? -1),
    owners.map(repaid),
    zeros(times.length),
  ];
  places.forEach((place, row) => place >= 0 && (amounts[place] += shares[row]));
  // A loan that ends on a coupon date has earned that coupon.
  return { times: times.map((time) => Math.min(time + 1e-9, schedule.maturity)), amounts, places, shares };
}

/** The slices that one copula prices, for each total of the payoff. */
export interface SlicedPayoff {
  readonly copula: Copula;
  readonly totals: readonly PathTotal[];
}

/** More than the whole pool. */
const BEYOND = 2;

/** Each slice of one total, with its copula. Under a skew, a contract's two ends may need one each. */
function sliceTotal(total: Total, resolved: ResolvedUnderlying, rows: Outcomes, model: Model): [Copula, PathSlice][] {
  const { obligors, schedule } = resolved;
  const repaid = sum(repaymentsOf(total, resolved, rows)?.amounts ?? []);
  const amounts = rowAmounts(rows, total);
  const most = repaid + largestSum(amounts, rows.levels);
  const mean = repaid + dot(rowChances(rows, schedule.maturity), amounts);
  const settled = settledAmount(total, obligors);
  const sliced = total.slices.flatMap((whole, contract): [Copula, PathSlice][] => {
    const [near, far] = sliceEnds(whole, settled);
    const [nearCopula, farCopula] = [copulaAt(model, near.point), copulaAt(model, far.point)];
    const slice = (low: number, high: number, sign = 1): PathSlice => ({
      contract,
      low,
      high,
      coefficient: sign * far.coefficient,
    });
    if (isSameValue(nearCopula, farCopula) || far.strike >= most) {
      return [[near.strike > 0 ? nearCopula : farCopula, slice(near.strike, far.strike)]];
    }
    // The total's mean is the same at every correlation, so either side of the strikes serves. The smaller is steadier.
    return near.strike < mean
      ? [
          [farCopula, slice(0, far.strike)],
          [nearCopula, slice(0, near.strike, -1)],
        ]
      : [
          [nearCopula, slice(near.strike, BEYOND)],
          [farCopula, slice(far.strike, BEYOND, -1)],
        ];
  });
  return sliced.filter(([, { low, high }]) => low < Math.min(high, most * SHORT_OF_ROUNDING));
}

/** One part for each copula, of which a skew has several. None if nothing more can happen. */
export function slicePayoff(
  { totals }: Payoff,
  resolved: ResolvedUnderlying,
  rows: Outcomes,
  model: Model,
): SlicedPayoff[] {
  const sliced = totals.flatMap((total: Total) =>
    sliceTotal(total, resolved, rows, model).map(([copula, slice]) => ({ total, copula, slice })),
  );
  return groupByCopula(sliced, ({ copula }) => copula).map(([copula, own]) => ({
    copula,
    totals: totals.map((total: Total) => ({
      steps: rowAmounts(rows, total).map((amount, row, all) => amount - ((row + 1) % rows.levels ? all[row + 1] : 0)),
      payments:
        total.payment === undefined
          ? undefined
          : rows.owners.map((name, row) => paymentOf(total, name, rows.recoveries[row])),
      repayments: repaymentsOf(total, resolved, rows),
      slices: own.filter((one) => one.total === total).map(({ slice }) => slice),
    })),
  }));
}
