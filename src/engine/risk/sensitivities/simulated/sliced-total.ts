import { type Outcomes, amountsByRecovery, nameAmounts } from "../../../pricing/outcomes";
import type { PathTotal } from "../../../pricing/simulation/slices";
import { type Total, paymentOf } from "../../../products/payoff";

/** Sums of equal amounts miss a round end by rounding. */
const ROUNDING = 1e-12;

/** One contract's slice of one running total. */
export class SlicedTotal {
  readonly low: number;
  readonly high: number;
  readonly coefficient: number;
  readonly steps: Float64Array;
  /** For each row, what its name has added once it is there, and the protection that a unit written down pays. */
  readonly amounts: Float64Array;
  readonly payments: Float64Array;
  /** For each name, what it would add by defaulting now, and the derivatives by its recovery of that and of its payment. */
  readonly atOnce: Float64Array;
  readonly byRecovery: Float64Array;
  readonly paymentByRecovery: Float64Array;

  constructor({ steps, payments, slices }: PathTotal, total: Total, rows: Outcomes) {
    [{ low: this.low, high: this.high, coefficient: this.coefficient }] = slices;
    this.steps = Float64Array.from(steps);
    this.amounts = Float64Array.from(steps);
    for (let row = steps.length - 2; row >= 0; row--)
      if ((row + 1) % rows.levels) this.amounts[row] += this.amounts[row + 1];
    this.payments = Float64Array.from(steps, (_, row) => payments?.[row] ?? 0);
    this.atOnce = Float64Array.from(nameAmounts(rows, total.amount));
    this.byRecovery = Float64Array.from(amountsByRecovery(rows, total.amount));
    this.paymentByRecovery = Float64Array.from(
      amountsByRecovery(rows, (name, recovery) => paymentOf(total, name, recovery)),
    );
  }

  /** How much of the contract is written down at this level. */
  writtenDown(level: number): number {
    return this.coefficient * (Math.min(Math.max(level, this.low), this.high) - this.low);
  }

  /** The slope of `writtenDown`. On a kink, it is the mean of the two sides'. */
  slope(level: number): number {
    const inside = Math.min(level - this.low, this.high - level);
    return this.coefficient * (inside > ROUNDING ? 1 : inside < -ROUNDING ? 0 : 0.5);
  }
}
