// A tranche's value has a kink in the recovery wherever a loss that can happen lands on one of its ends.
import { commonUnit } from "../../../loss/lattice";
import { AT_STRIKE } from "../../../loss/strikes";
import type { Obligor } from "../../../market/obligor";
import { isLoanPool } from "../../../pricing/loans/loan-total";
import { type Outcomes, largestSum, outcomesOf, rowAmounts } from "../../../pricing/outcomes";
import { type QuadratureRequest, hasCommonUnit } from "../../../pricing/quadrature/price";
import { type Total, settledAmount, sliceEnds } from "../../../products/payoff";
import { payoffOf } from "../../../products/product";
import type { RecoveryStep } from "../stencils";

/** A step changes every loss and every recovered amount by at most this part of itself. */
const STRETCH = 5e-5;
/** Nearer to 0 or 1 than this, a recovery's step would be lost in the error of a price. */
const LEAST_ROOM = 0.05;

/** How each end of a total's one slice lies to the sums that defaults can make, within a few steps. */
function kinksOf(total: Total, rows: Outcomes, obligors: readonly Obligor[]): ("clear" | "on" | "near")[] {
  const amounts = rowAmounts(rows, total);
  const most = largestSum(amounts, 1);
  const unit = most > 0 ? commonUnit(amounts, STRETCH * Math.max(...amounts)) : undefined;
  return sliceEnds(total.slices[0], settledAmount(total, obligors)).map(({ strike }) => {
    const reach = 3 * STRETCH * strike;
    if (strike === 0 || strike - reach > most) return "clear";
    if (unit === undefined || unit < reach) return "near";
    const gap = Math.abs(strike - unit * Math.round(strike / unit));
    return gap <= AT_STRIKE * strike ? "on" : gap > reach ? "clear" : "near";
  });
}

/** Undefined where recoveries differ, or a kink is too near. */
export function smoothRecoveryStep({ product, resolved, model }: QuadratureRequest): RecoveryStep | undefined {
  const { obligors, recoveryLevels } = resolved;
  const rows = outcomesOf(resolved);
  const [recovery] = rows.recoveries;
  const room = Math.min(recovery, 1 - recovery);
  if (recoveryLevels || !(room >= LEAST_ROOM) || rows.recoveries.some((own) => own !== recovery)) return undefined;
  const payoff = payoffOf(product, obligors);
  if (payoff.form === "amounts" && (isLoanPool(resolved, model) || !hasCommonUnit(payoff, resolved, model)))
    return undefined;
  const kinks = payoff.form === "ranks" ? [] : payoff.totals.flatMap((total) => kinksOf(total, rows, obligors));
  return kinks.includes("near") ? undefined : { recovery, step: STRETCH * room, isOnKink: kinks.includes("on") };
}
