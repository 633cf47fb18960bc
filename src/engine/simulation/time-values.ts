import { type Curve, discountFactor, rateAt } from "../market/curve";
import type { Schedule } from "../market/schedule";

/** Each piece's end and start, discount factor and accrued premium there, their rates, and the coupons to come. */
const FIELDS = 7;

/** What writing down one unit of a contract at some time is worth today, to the legs of `Schedule`. */
export class TimeValues {
  /** As of the last `moveTo`: the value of a unit paid then, and what the annuity loses. */
  discount = 0.5;
  forgone = 0.5;
  private readonly pieces: Float64Array;
  /** For equal spans of time, the first piece that reaches into each. */
  private readonly firstPieces: Int32Array;
  private readonly spansPerYear: number;

  constructor({ periods, settlement, maturity }: Schedule, forwards: Curve) {
    const discountAt = (time: number): number => discountFactor(forwards, time) / discountFactor(forwards, settlement);
    const pieces: number[][] = [];
    let coupons = 0;
    for (const { start, end, payment, fraction, accruedAtStart, accrualRate } of periods.toReversed()) {
      coupons += fraction * discountAt(payment);
      const breaks = [start, ...forwards.knots.filter((knot) => knot > start && knot < end), end];
      for (let j = breaks.length - 1; j > 0; j--) {
        const [from, to] = [breaks[j - 1], breaks[j]];
        const accrued = accruedAtStart + accrualRate * (from - start);
        pieces.push([to, from, discountAt(from), rateAt(forwards, to), accrued, accrualRate, coupons]);
      }
    }
    pieces[0][0] = Infinity;
    pieces.reverse();
    this.pieces = Float64Array.from(pieces.flat());
    this.spansPerYear = (8 * pieces.length) / maturity;
    let first = 0;
    this.firstPieces = new Int32Array(8 * pieces.length + 1).map((_, span) => {
      while (pieces[first][0] < span / this.spansPerYear) first++;
      return first * FIELDS;
    });
  }

  /** `time` is from 0 to maturity. */
  moveTo(time: number): void {
    const { pieces } = this;
    let at = this.firstPieces[(time * this.spansPerYear) | 0];
    while (pieces[at] < time) at += FIELDS;
    const since = time - pieces[at + 1];
    this.discount = pieces[at + 2] * Math.exp(-pieces[at + 3] * since);
    this.forgone = pieces[at + 6] - (pieces[at + 4] + pieces[at + 5] * since) * this.discount;
  }
}
