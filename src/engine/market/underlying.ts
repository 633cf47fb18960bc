import type { PricingContext } from "../context";
import { scheduleOf } from "./convention";
import { type Curve, flatCurve } from "./curve";
import { firstPeriods, withFloatingRates } from "./note-schedule";
import { type Constituent, asLoans } from "./obligor";
import { type PoolInMarket, calibratePool } from "./pool";
import type { RecoveryLevel } from "./recovery-levels";
import type { Schedule, ScheduleTerms } from "./schedule";

/** What a contract is written on, and until when. Plain data: it can go to a worker, and be copied with a change. */
export interface Underlying extends PoolInMarket {
  readonly terms: ScheduleTerms;
}

/** The same as a pricer needs it, with curves in the place of quotes and a schedule in the place of its terms. */
export interface ResolvedUnderlying {
  readonly obligors: readonly Constituent[];
  readonly recoveryLevels: readonly RecoveryLevel[] | undefined;
  readonly forwards: Curve;
  readonly schedule: Schedule;
}

const NO_INTEREST = flatCurve(0);

function discountedAt(forwards: Curve, { funding, measure }: ScheduleTerms): Curve {
  if (measure) return NO_INTEREST;
  return funding ? { knots: forwards.knots, rates: forwards.rates.map((rate) => rate + funding) } : forwards;
}

export function resolve(underlying: Underlying, context: PricingContext): ResolvedUnderlying {
  const { obligors, market } = calibratePool(underlying, context);
  const { terms, pool } = underlying;
  let schedule = scheduleOf(underlying.market.convention, terms, context);
  if (terms.floating) schedule = withFloatingRates(schedule, terms.floating, market.forwards);
  if (terms.periods) schedule = firstPeriods(schedule, terms.periods);
  return {
    obligors: pool.ends ? asLoans(obligors) : obligors,
    recoveryLevels: pool.recoveryLevels,
    forwards: discountedAt(market.forwards, terms),
    schedule,
  };
}

export function withTerms(underlying: Underlying, change: Partial<ScheduleTerms>): Underlying {
  return { ...underlying, terms: { ...underlying.terms, ...change } };
}
