import { bootstrap } from "./bootstrap";
import { scheduleOf, withFullFirstCoupon } from "./convention";
import { type Curve, scaleCurve } from "./curve";
import { indexFactor } from "./index-basis";
import { Ladders } from "./ladder";
import type { Obligor } from "./obligor";
import type { MarketQuotes } from "./quotes";
import { calibrateAlike, isSameCurve } from "./same-quotes";
import type { Schedule } from "./schedule";

/** All that a pricer needs of the market. Equal obligors, curves and schedules in recent use are the same objects. */
export interface Market {
  readonly obligors: readonly Obligor[];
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
  readonly scaled: readonly Obligor[];
}

const CURVES_KEPT = 8;
const recentCurves: Curve[] = [];

/** A curve is read or copied afresh for every call, and would otherwise never be known again. */
function recognise(curve: Curve): Curve {
  const known = recentCurves.find((other) => isSameCurve(other, curve));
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
  const factor = indexFactor(obligors, ladders.atMaturity, quotes.index);
  const scaled =
    factor === 1 ? obligors : obligors.map((name) => ({ ...name, hazard: scaleCurve(name.hazard, factor) }));
  return { obligors, forwards, ladders, factor, scaled };
}

const MARKETS_KEPT = 4;
const recent: { readonly quotes: MarketQuotes; readonly calibration: Calibration }[] = [];

/** The cells of a sheet, and a price's risks and scenarios, start from equal quotes, so the latest are remembered. */
export function calibrate(quotes: MarketQuotes): Calibration {
  const known = recent.find((market) => market.quotes === quotes || calibrateAlike(market.quotes, quotes));
  if (known) return known.calibration;
  const calibration = calibrateAfresh(quotes);
  if (recent.unshift({ quotes, calibration }) > MARKETS_KEPT) recent.pop();
  return calibration;
}

/** Bootstraps the names, scales them to the index, and makes the deal's schedule. */
export function buildMarket(quotes: MarketQuotes): Market {
  const { scaled, forwards } = calibrate(quotes);
  const { convention, maturity, frequency, accrual, fullFirstCoupon } = quotes;
  const schedule = scheduleOf(convention, maturity, frequency, accrual);
  return {
    obligors: scaled,
    forwards,
    schedule: fullFirstCoupon && convention.kind === "textbook" ? withFullFirstCoupon(schedule, frequency) : schedule,
  };
}
