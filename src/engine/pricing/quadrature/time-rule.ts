import { PricingContext, type Allowance, type Shelf } from "../../context";
import { addScaled, zeros } from "../../loss/integrand";
import { type Curve, discountFactor } from "../../market/curve";
import type { Schedule } from "../../market/schedule";
import { chebyshevWeights } from "../../math/chebyshev";
import { KRONROD } from "../../math/kronrod";

/** A stretch of time on which an expected write-down is a polynomial in x, where √t is linear in x from −1 to 1. */
export interface TimeSpan {
  readonly start: number;
  readonly end: number;
}

export function timeAt({ start, end }: TimeSpan, x: number): number {
  if (Math.abs(x) === 1) return x < 0 ? start : end;
  return ((Math.sqrt(start) * (1 - x) + Math.sqrt(end) * (1 + x)) / 2) ** 2;
}

/** dt/dx. */
export function jacobianAt(span: TimeSpan, x: number): number {
  return Math.sqrt(timeAt(span, x)) * (Math.sqrt(span.end) - Math.sqrt(span.start));
}

export function placeOf({ start, end }: TimeSpan, time: number): number {
  if (time <= start || time >= end) return time <= start ? -1 : 1;
  const place = (2 * Math.sqrt(time) - Math.sqrt(start) - Math.sqrt(end)) / (Math.sqrt(end) - Math.sqrt(start));
  // A coupon date within rounding of an end can land past it.
  return Math.min(Math.max(place, -1), 1);
}

/** The fastest decay of Chebyshev coefficients, as a power of their index, that an error estimate relies on. */
export const FASTEST_DECAY = 10;

/** A linear functional of a curve, from its values at the Chebyshev points. */
export interface Functional {
  readonly weights: readonly number[];
  /** The error, if the last Chebyshev coefficient is 1 and later ones fall as the index to the power −j. */
  readonly aliasing: readonly number[];
}

/** What one span adds to the legs of `Schedule`. */
export interface TimeRule {
  /** ∫ D dE. */
  readonly discounted: Functional;
  /** What the write-down E takes from the annuity. */
  readonly forgone: Functional;
  /** ∫ D g dx, for a rate g in x. */
  readonly flowing: Functional;
  /** The rise of E up to maturity. */
  readonly risen: Functional;
}

/** `moments[k]` is the functional of Tₖ, up to twice the degree. On the points, T of degree + j looks like degree − j. */
function functionalOf(moments: readonly number[], degree: number): Functional {
  const weights = zeros(degree + 1);
  chebyshevWeights(degree).forEach((row, k) => addScaled(weights, row, moments[k]));
  const aliasing = zeros(FASTEST_DECAY + 1);
  for (let j = 1; j <= degree; j++) {
    let error = Math.abs(moments[degree + j] - moments[degree - j]);
    for (let power = 0; power <= FASTEST_DECAY; power++, error *= degree / (degree + j)) aliasing[power] += error;
  }
  return { weights, aliasing };
}

/** target[k] += scale × (Tₖ(x) − Tₖ(−1)). */
function addRise(target: number[], x: number, scale: number): void {
  const angle = Math.acos(x);
  for (let k = 1; k < target.length; k++) target[k] += scale * (Math.cos(k * angle) - (k % 2 ? -1 : 1));
}

function buildRule(schedule: Schedule, forwards: Curve, span: TimeSpan, degree: number): TimeRule {
  const [discounted, forgone, flowing, risen] = [0, 1, 2, 3].map(() => zeros(2 * degree + 1));
  const atSettlement = discountFactor(forwards, schedule.settlement);
  let laterCoupons = 0;
  for (const period of schedule.periods) {
    if (period.end <= span.start) continue;
    const coupon = (period.fraction * discountFactor(forwards, period.payment)) / atSettlement;
    if (period.end >= span.end) laterCoupons += coupon;
    else addRise(forgone, placeOf(span, period.end), coupon);
    if (period.start >= span.end) continue;

    const knots = forwards.knots.filter((knot) => knot > period.start && knot < period.end);
    const places = [period.start, ...knots, period.end].map((time) => placeOf(span, time));
    for (let piece = 1; piece < places.length; piece++) {
      const half = (places[piece] - places[piece - 1]) / 2;
      for (let j = 0; half > 0 && j < KRONROD.points.length; j++) {
        const x = places[piece - 1] + half * (1 + KRONROD.points[j]);
        const time = timeAt(span, x);
        const weight = (half * KRONROD.weights[j] * discountFactor(forwards, time)) / atSettlement;
        const accrued = period.accruedAtStart + period.accrualRate * (time - period.start);
        // Tₖ′ = k Uₖ₋₁, and Tₖ = Uₖ − x Uₖ₋₁.
        for (let k = 0, before = 0, current = 1; k <= 2 * degree; k++) {
          discounted[k] += weight * k * before;
          forgone[k] -= weight * accrued * k * before;
          flowing[k] += weight * (current - x * before);
          const next = 2 * x * current - before;
          before = current;
          current = next;
        }
      }
    }
  }
  addRise(forgone, 1, laterCoupons);
  addRise(risen, placeOf(span, schedule.maturity), 1);
  return {
    discounted: functionalOf(discounted, degree),
    forgone: functionalOf(forgone, degree),
    flowing: functionalOf(flowing, degree),
    risen: functionalOf(risen, degree),
  };
}

const RULE_BYTES = 2000;

/** The weights in time of one schedule on one discount curve. */
export class Discounting {
  /** The annuity of a contract that cannot be written down. */
  readonly risklessAnnuity: number;
  private readonly rules = new Map<string, TimeRule>();

  constructor(
    readonly schedule: Schedule,
    private readonly forwards: Curve,
    private readonly room?: Allowance,
  ) {
    const coupons = schedule.periods.reduce(
      (sum, { fraction, payment }) => sum + fraction * discountFactor(forwards, payment),
      0,
    );
    this.risklessAnnuity = coupons / discountFactor(forwards, schedule.settlement) - schedule.rebate;
  }

  ruleOn(span: TimeSpan, degree: number): TimeRule {
    const key = `${span.start} ${span.end} ${degree}`;
    if (!this.rules.has(key)) {
      this.room?.grow(RULE_BYTES);
      this.rules.set(key, buildRule(this.schedule, this.forwards, span, degree));
    }
    return this.rules.get(key)!;
  }
}

const DISCOUNTINGS: Shelf<readonly [Schedule, Curve], Discounting> = {
  most: 64,
  bytes: ([, { knots }]) => 16 * knots.length + 500,
  make: ([schedule, forwards], _, room) => new Discounting(schedule, forwards, room),
};

/** Quotes tick far more often than schedules and rates do, so the weights are kept. */
export function discountingOf(schedule: Schedule, forwards: Curve, context: PricingContext): Discounting {
  return context.share(DISCOUNTINGS, [schedule, forwards]);
}
