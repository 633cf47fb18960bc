/** Value at risk, expected shortfall, and the standard error of the first. */
export interface TailRisk {
  readonly valueAtRisk: number;
  readonly shortfall: number;
  readonly error: number;
}

/** The error is read off the losses that lie this many standard deviations of rank on either side of the quantile. */
const ERROR_REACH = 2;

/** The largest losses among a known number of paths. */
export class LossTail {
  /** Paths beyond the quantile. */
  private readonly beyond: number;
  private readonly rankError: number;
  private readonly reach: number;
  private readonly kept: number;
  private readonly losses: Float64Array;
  private count = 0;
  private floor = -Infinity;

  constructor(
    private readonly paths: number,
    private readonly confidence: number,
  ) {
    this.beyond = Math.floor(paths * (1 - confidence) + 1e-6);
    this.rankError = Math.sqrt(paths * confidence * (1 - confidence));
    this.reach = Math.min(Math.ceil(ERROR_REACH * this.rankError), this.beyond);
    this.kept = this.beyond + this.reach + 1;
    this.losses = new Float64Array(2 * this.kept);
  }

  add(loss: number): void {
    if (loss <= this.floor) return;
    this.losses[this.count++] = loss;
    if (this.count < this.losses.length) return;
    this.losses.sort().copyWithin(0, this.kept);
    [this.count, this.floor] = [this.kept, this.losses[0]];
  }

  /** Once all paths are in. ES = VaR + E[(loss − VaR)⁺] / (1 − confidence). */
  risk(): TailRisk {
    const { beyond, reach } = this;
    const descending = this.losses.slice(0, this.count).sort().reverse();
    const valueAtRisk = descending[beyond];
    const excess = descending.subarray(0, beyond).reduce((total, loss) => total + (loss - valueAtRisk), 0);
    return {
      valueAtRisk,
      shortfall: valueAtRisk + excess / (this.paths * (1 - this.confidence)),
      error: ((descending[beyond - reach] - descending[beyond + reach]) * this.rankError) / (2 * reach),
    };
  }
}
