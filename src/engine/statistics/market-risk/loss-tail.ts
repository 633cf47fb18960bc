import { moveLargestFirst } from "../../math/selection";

/** Value at risk, expected shortfall, and the standard error of the first. */
export interface TailRisk {
  readonly valueAtRisk: number;
  readonly shortfall: number;
  readonly error: number;
}

/** The error is read off the losses that lie this many standard deviations of rank on either side of the quantile. */
const ERROR_REACH = 2;
/** In standard deviations of rank, by which a guess at the floor errs low. */
const CAUTION = 4;

/** The largest losses among a known number of paths. */
export class LossTail {
  /** A loss up to this is already known not to count. */
  floor = -Infinity;
  /** Paths beyond the quantile. */
  private readonly beyond: number;
  private readonly rankError: number;
  private readonly reach: number;
  private readonly kept: number;
  private readonly losses: Float64Array;
  private count = 0;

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

  /** Takes in paths, by what one unit invested is worth on each. */
  add(worths: Float64Array): void {
    const { losses } = this;
    let { count, floor } = this;
    for (let path = 0; path < worths.length; path++) {
      const loss = 1 - worths[path];
      if (loss <= floor) continue;
      losses[count++] = loss;
      if (count < losses.length) continue;
      count = this.kept;
      floor = moveLargestFirst(losses, count);
    }
    [this.count, this.floor] = [count, floor];
  }

  /** From the first `seen` paths: a loss that all those which count in the end will almost surely reach. */
  likelyFloor(seen: number): number {
    const expected = (this.kept * seen) / this.paths;
    return this.lossOfRank(Math.ceil(expected + CAUTION * (Math.sqrt(expected) + 1)));
  }

  /** Whether no loss below this one can count any longer. */
  liesFrom(loss: number): boolean {
    return this.lossOfRank(this.kept) >= loss;
  }

  private lossOfRank(rank: number): number {
    if (rank > Math.min(this.count, this.kept)) return -Infinity;
    return moveLargestFirst(this.losses.subarray(0, this.count), rank);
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
