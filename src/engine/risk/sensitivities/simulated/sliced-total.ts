import type { Total } from "../../../products/slices";
import { type Side, amountOf } from "../../../products/tranche";
import type { Rows } from "../../../products/tranche-plan";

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
  /** For each name, what it would add by defaulting now, and the derivative of its amounts by its recovery. */
  readonly atOnce: Float64Array;
  readonly byRecovery: Float64Array;

  /** A basket's total has no `side`. */
  constructor({ steps, payments, slices }: Total, { names, shares, outcomes }: Rows, side: Side | undefined) {
    [{ low: this.low, high: this.high, coefficient: this.coefficient }] = slices;
    this.steps = Float64Array.from(steps);
    this.amounts = Float64Array.from(steps);
    for (let row = steps.length - 2; row >= 0; row--)
      if ((row + 1) % outcomes) this.amounts[row] += this.amounts[row + 1];
    this.payments = Float64Array.from(steps, (_, row) => payments?.[row] ?? 0);
    this.atOnce = Float64Array.from(names, ({ recovery }, i) => (side ? amountOf(side, shares[i], recovery) : 1));
    this.byRecovery = Float64Array.from(shares, (share) =>
      side ? amountOf(side, share, 1) - amountOf(side, share, 0) : 0,
    );
  }

  /** How much of the contract is written down at this level. */
  taken(level: number): number {
    return this.coefficient * (Math.min(Math.max(level, this.low), this.high) - this.low);
  }

  /** The slope of `taken`. On a kink, it is the mean of the two sides'. */
  slope(level: number): number {
    const inside = Math.min(level - this.low, this.high - level);
    return this.coefficient * (inside > ROUNDING ? 1 : inside < -ROUNDING ? 0 : 0.5);
  }
}
