import { PricingContext, type Allowance, type Shelf } from "../context";
import type { Curve } from "./curve";
import type { Schedule } from "./schedule";
import { Span, SpanLegs } from "./span";

/** The legs of `Schedule` for one name, per unit of notional. */
export interface NameLegs {
  /** Of a unit paid at default: the protection leg before recovery. */
  readonly defaultLeg: number;
  /** Clean of the rebate. */
  readonly annuity: number;
}

const SPAN_BYTES = 1000;

const part = new SpanLegs();

/** A CDS on any one name: a schedule, and the interest rates that discount it. */
export class SingleName {
  /** By start, then by end. */
  private readonly spans = new Map<number, Map<number, Span>>();
  private lastKnots: readonly number[] | undefined;
  private lastSpans: readonly Span[] = [];

  constructor(
    readonly schedule: Schedule,
    private readonly forwards: Curve,
    private readonly room?: Allowance,
  ) {}

  /** One span for each piece of a hazard curve that starts before maturity. */
  spansOf(knots: readonly number[]): readonly Span[] {
    if (knots !== this.lastKnots) {
      const { maturity } = this.schedule;
      const ends = [...knots.filter((knot) => knot < maturity), maturity];
      this.lastSpans = ends.map((end, piece) => this.span(piece === 0 ? 0 : ends[piece - 1], end));
      this.lastKnots = knots;
    }
    return this.lastSpans;
  }

  private span(start: number, end: number): Span {
    let byEnd = this.spans.get(start);
    if (!byEnd) this.spans.set(start, (byEnd = new Map()));
    let span = byEnd.get(end);
    if (!span) {
      byEnd.set(end, (span = new Span(this.schedule, this.forwards, start, end)));
      this.room?.grow(SPAN_BYTES);
    }
    return span;
  }

  /** A curve that has no rates yet for its later pieces gives the legs up to there. */
  legs({ knots, rates }: Curve): NameLegs {
    const spans = this.spansOf(knots);
    const pieces = Math.min(spans.length, rates.length);
    let defaultLeg = 0;
    let annuity = -this.schedule.rebate;
    for (let piece = 0, survival = 1; piece < pieces; piece++) {
      if (piece > 0) survival *= Math.exp(-rates[piece - 1] * spans[piece - 1].length);
      spans[piece].value(rates[piece], part);
      defaultLeg += survival * part.protection;
      annuity += survival * part.annuity;
    }
    return { defaultLeg, annuity };
  }

  parSpread(hazard: Curve, recovery: number): number {
    const { defaultLeg, annuity } = this.legs(hazard);
    return ((1 - recovery) * defaultLeg) / annuity;
  }

  upfront(hazard: Curve, recovery: number, coupon: number): number {
    const { defaultLeg, annuity } = this.legs(hazard);
    return (1 - recovery) * defaultLeg - coupon * annuity;
  }

  /** ∂upfront/∂`rates[j]`. A higher rate changes its own span, and thins out all later ones. */
  upfrontSlopes({ knots, rates }: Curve, recovery: number, coupon: number): number[] {
    const spans = this.spansOf(knots);
    const slopes = rates.map(() => 0);
    for (let piece = 0, survival = 1; piece < spans.length; piece++) {
      if (piece > 0) survival *= Math.exp(-rates[piece - 1] * spans[piece - 1].length);
      spans[piece].value(rates[piece], part);
      slopes[piece] = survival * ((1 - recovery) * part.protectionSlope - coupon * part.annuitySlope);
      const value = survival * ((1 - recovery) * part.protection - coupon * part.annuity);
      for (let earlier = 0; earlier < piece; earlier++) slopes[earlier] -= spans[earlier].length * value;
    }
    return slopes;
  }
}

const CONTRACTS: Shelf<readonly [Schedule, Curve], SingleName> = {
  most: 64,
  bytes: ([, { knots }]) => 16 * knots.length + 500,
  make: ([schedule, forwards], _, room) => new SingleName(schedule, forwards, room),
};

/** Quotes tick far more often than schedules and rates do, so a contract is kept with the spans that it has made. */
export function singleName(schedule: Schedule, forwards: Curve, context: PricingContext): SingleName {
  return context.share(CONTRACTS, [schedule, forwards]);
}
