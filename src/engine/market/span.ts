import { type Curve, discountFactor, pieceAt } from "./curve";
import type { Schedule } from "./schedule";

/** Running sums of the two legs, and of their derivatives by the hazard rate. */
export class SpanLegs {
  protection = 0;
  annuity = 0;
  protectionSlope = 0;
  annuitySlope = 0;
}

/** Six-point Gauss–Legendre on [0, 1]: exact to rounding for the slow exponentials of one coupon period. */
const GAUSS = [
  [0.2386191860831969, 0.467913934572691],
  [0.6612093864662645, 0.3607615730481386],
  [0.932469514203152, 0.17132449237917036],
];
const NODES = GAUSS.flatMap(([node]) => [(1 - node) / 2, (1 + node) / 2]);
const WEIGHTS = GAUSS.flatMap(([, weight]) => [weight / 2, weight / 2]);

/** The series leave out less than 1e-16 with this degree up to x = 1, and with the short one up to `SHORT_REACH`. */
const DEGREE = 18;
const SHORT_DEGREE = 10;
const SHORT_REACH = 1 / 8;
const NEGLIGIBLE_SURVIVAL = 1e-18;

/** Adds the series of weight × exp(−x u) × x^shift. */
function addExponential(series: Float64Array, weight: number, u: number, shift: number): void {
  for (let power = 0, term = weight; power + shift <= DEGREE; term *= -u / ++power) series[power + shift] += term;
}

/**
 * The part of a one-name contract's legs that falls between two times, as a function of a hazard rate that
 * is flat there. Both legs are power series in x = hazard × length, whose coefficients depend on the schedule
 * and the interest rates alone, so all names share them and none needs an exponential for each coupon.
 */
export class Span {
  readonly length: number;
  private readonly protection = new Float64Array(DEGREE + 1);
  private readonly annuity = new Float64Array(DEGREE + 1);
  private halves: readonly [Span, Span] | undefined;

  constructor(
    private readonly schedule: Schedule,
    private readonly forwards: Curve,
    private readonly start: number,
    private readonly end: number,
  ) {
    const length = (this.length = end - start);
    const toSettlement = 1 / discountFactor(forwards, schedule.settlement);
    for (const period of schedule.periods) {
      if (period.end <= start || period.start >= end) continue;
      if (period.end <= end) {
        const coupon = period.fraction * discountFactor(forwards, period.payment) * toSettlement;
        addExponential(this.annuity, coupon, (period.end - start) / length, 0);
      }
      const last = Math.min(period.end, end);
      let from = Math.max(period.start, start);
      for (let piece = pieceAt(forwards, from); from < last; piece++) {
        const to = Math.min(forwards.knots[piece] ?? last, last);
        for (let node = 0; node < NODES.length; node++) {
          const time = from + (to - from) * NODES[node];
          const weight = (WEIGHTS[node] * (to - from) * discountFactor(forwards, time) * toSettlement) / length;
          const accrued = period.accruedAtStart + period.accrualRate * (time - period.start);
          addExponential(this.protection, weight, (time - start) / length, 1);
          addExponential(this.annuity, weight * accrued, (time - start) / length, 1);
        }
        from = to;
      }
    }
  }

  /** Writes the legs of a name that is alive at the span's start. */
  value(hazard: number, out: SpanLegs): void {
    out.protection = out.annuity = out.protectionSlope = out.annuitySlope = 0;
    this.add(hazard, 0, out);
  }

  /** Adds the legs, weighted by the chance of surviving the `wait` before the span at the same hazard. */
  private add(hazard: number, wait: number, out: SpanLegs): void {
    const survival = wait === 0 ? 1 : Math.exp(-hazard * wait);
    if (survival < NEGLIGIBLE_SURVIVAL) return;
    const x = hazard * this.length;
    if (x > 1) return this.addHalves(hazard, wait, out);

    let protection = 0;
    let annuity = 0;
    let protectionSlope = 0;
    let annuitySlope = 0;
    for (let power = x < SHORT_REACH ? SHORT_DEGREE : DEGREE; power >= 0; power--) {
      protectionSlope = protectionSlope * x + protection;
      annuitySlope = annuitySlope * x + annuity;
      protection = protection * x + this.protection[power];
      annuity = annuity * x + this.annuity[power];
    }
    out.protection += survival * protection;
    out.annuity += survival * annuity;
    out.protectionSlope += survival * (protectionSlope * this.length - wait * protection);
    out.annuitySlope += survival * (annuitySlope * this.length - wait * annuity);
  }

  /** The series alternate, and would lose digits beyond x = 1. */
  private addHalves(hazard: number, wait: number, out: SpanLegs): void {
    const { schedule, forwards, start, end } = this;
    const middle = (start + end) / 2;
    this.halves ??= [new Span(schedule, forwards, start, middle), new Span(schedule, forwards, middle, end)];
    this.halves[0].add(hazard, wait, out);
    this.halves[1].add(hazard, wait + this.halves[0].length, out);
  }
}
