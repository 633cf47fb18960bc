// A tranche's value has a kink in the recovery wherever a loss that can happen lands on one of its ends.
import { commonUnit } from "../../../loss/lattice";
import { AT_STRIKE } from "../../../loss/strikes";
import { isLoanPool } from "../../../pricing/loans/loan-total";
import { largestSum, outcomesOf, rowAmounts } from "../../../pricing/outcomes";
import { type QuadratureRequest, hasCommonUnit } from "../../../pricing/quadrature/price";
import { settledAmount, sliceEnds } from "../../../products/payoff";
import { payoffOf } from "../../../products/product";

/** A step changes every loss and every recovered amount by at most this part of itself. */
const STRETCH = 2e-4;
/** Nearer to 0 or 1 than this, a recovery's step would be lost in the error of a price. */
const LEAST_ROOM = 0.05;

/** A kink right at the strike does no harm: a central difference gives the mean of its two slopes, as is promised. */
function isClearOfKinks(strike: number, unit: number): boolean {
  const place = strike / unit;
  const gap = Math.abs(place - Math.round(place));
  return (gap <= AT_STRIKE * place ? 1 : gap) > 2 * STRETCH * place;
}

/** The one recovery of all live names, and a step in it that passes no kink. Undefined where there is none. */
export function smoothRecoveryStep({
  product,
  resolved,
  model,
}: QuadratureRequest): { recovery: number; step: number } | undefined {
  const rows = outcomesOf(resolved);
  const [recovery] = rows.recoveries;
  const room = Math.min(recovery, 1 - recovery);
  if (resolved.recoveryLevels || !(room >= LEAST_ROOM) || rows.recoveries.some((own) => own !== recovery)) return undefined;
  const payoff = payoffOf(product, resolved.obligors);
  const isSmooth =
    payoff.form === "ranks" ||
    (!isLoanPool(resolved, model) &&
      hasCommonUnit(payoff, resolved, model) &&
      payoff.totals.every((total) => {
        const amounts = rowAmounts(rows, total);
        const most = largestSum(amounts, 1);
        const unit = most > 0 ? commonUnit(amounts, STRETCH * Math.max(...amounts)) : Infinity;
        const ends = sliceEnds(total.slices[0], settledAmount(total, resolved.obligors));
        return ends.every(
          ({ strike }) => strike > most * (1 + 2 * STRETCH) || (unit !== undefined && isClearOfKinks(strike, unit)),
        );
      }));
  return isSmooth ? { recovery, step: STRETCH * room } : undefined;
}
