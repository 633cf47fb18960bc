import { bootstrap } from "./bootstrap";
import { scheduleOf, withFullFirstCoupon } from "./convention";
import { type Curve, scaleCurve } from "./curve";
import { indexFactor } from "./index-basis";
import { Ladders } from "./ladder";
import type { Obligor } from "./obligor";
import type { MarketQuotes } from "./quotes";
import type { Schedule } from "./schedule";

/** All that a pricer needs of the market. Equal curves and schedules in recent use are the same objects. */
export interface Market {
  readonly obligors: Obligor[];
  readonly forwards: Curve;
  readonly schedule: Schedule;
}

/** The names on their own quotes, before the index has scaled them. */
export interface Calibration {
  readonly obligors: readonly Obligor[];
  readonly forwards: Curve;
  readonly ladders: Ladders;
  /** What the index multiplies every hazard by: 1 where there is none. */
  readonly factor: number;
}

const CURVES_KEPT = 8;
const recentCurves: Curve[] = [];

function areEqual(values: readonly number[], others: readonly number[]): boolean {
  return values.length === others.length && values.every((value, j) => value === others[j]);
}

/** A curve is read or copied afresh for every call, and would otherwise never be known again. */
function recognise(curve: Curve): Curve {
  const known = recentCurves.find(({ knots, rates }) => areEqual(rates, curve.rates) && areEqual(knots, curve.knots));
  if (known) return known;
  if (recentCurves.unshift(curve) > CURVES_KEPT) recentCurves.pop();
  return curve;
}

function calibrateAfresh(quotes: MarketQuotes): Calibration {
  const forwards = recognise(quotes.forwards);
  const ladders = new Ladders(quotes.convention, forwards, quotes.maturity);
  const obligors = quotes.names.map((name): Obligor => ({
    hazard: bootstrap(name, ladders),
    recovery: name.recovery,
    notional: name.notional,
    defaulted: name.defaulted,
  }));
  return { obligors, forwards, ladders, factor: indexFactor(obligors, ladders.atMaturity, quotes.index) };
}

let last: { readonly quotes: MarketQuotes; readonly calibration: Calibration } | undefined;

/** A price, its risks and its scenarios all start from the same quotes, so the last ones are remembered. */
export function calibrate(quotes: MarketQuotes): Calibration {
  if (last?.quotes !== quotes) last = { quotes, calibration: calibrateAfresh(quotes) };
  return last.calibration;
}

/** Bootstraps the names, scales them to the index, and makes the deal's schedule. */
export function buildMarket(quotes: MarketQuotes): Market {
  const { obligors, forwards, factor } = calibrate(quotes);
  const { convention, maturity, frequency, accrual, fullFirstCoupon } = quotes;
  const schedule = scheduleOf(convention, maturity, frequency, accrual);
  return {
    obligors:
      factor === 1 ? obligors.slice() : obligors.map((name) => ({ ...name, hazard: scaleCurve(name.hazard, factor) })),
    forwards,
    schedule: fullFirstCoupon && convention.kind === "textbook" ? withFullFirstCoupon(schedule, frequency) : schedule,
  };
}
