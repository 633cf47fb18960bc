import { PricingContext } from "../../engine/context";
import { DeskError } from "../../engine/errors";
import { addYears, dayOf, formatDay } from "../../engine/market/calendar";
import { type Curve, accumulatedRate, discountFactor } from "../../engine/market/curve";
import type { Instrument } from "../../engine/market/discount";
import { calibratePool } from "../../engine/market/pool";
import type { Underlying } from "../../engine/market/underlying";
import type { Range } from "../cell";
import { formatTenor } from "../tenors";
import { type Fact, type Subject, note, tidy } from "./notebook";

const SEMIANNUAL_SINCE = dayOf(2015, 12, 20);
const CONTINUOUS = "Continuously compounded.";

/** `times` are those of the points that were written: none for a flat rate. */
export const RATE_CURVE: Subject<{ readonly forwards: Curve; readonly times: readonly number[] }> = {
  *facts({ forwards, times }) {
    if (times.length === 0) yield { item: "Flat rate", value: tidy(forwards.rates[0]), note: CONTINUOUS };
    else yield { item: "Points", value: times.length };
    for (const time of times) {
      const name = formatTenor(12 * time);
      yield { name, item: "Zero rate", value: tidy(accumulatedRate(forwards, time) / time), note: CONTINUOUS };
      yield { name, item: "Discount factor", value: tidy(discountFactor(forwards, time)) };
    }
  },
};

export const LOANS: Subject<readonly (Instrument & { readonly type: string })[]> = {
  *facts(instruments) {
    yield { item: "Instruments", value: instruments.length };
    for (const { end, rate, type } of instruments) {
      yield { name: formatDay(end), item: "Rate", value: tidy(rate), note: `The end of this ${type}.` };
    }
  },
};

const TERM: Subject<Underlying> = {
  *facts({ terms: { maturity }, market: { convention } }) {
    const end = convention.kind === "isda" ? `To ${formatDay(addYears(convention.tradeDate, maturity))}.` : undefined;
    yield { item: "Term", value: maturity, unit: "years", note: end };
  },
};

function indexFact(underlying: Underlying): Fact {
  const item = "Index factor";
  try {
    const note = "It multiplies every hazard, to match the index at this maturity. CDS.INDEX matches several.";
    return { item, value: calibratePool(underlying, new PricingContext()).factor, note };
  } catch (error) {
    if (error instanceof DeskError) return { item, value: "", note: error.message };
    throw error;
  }
}

export const MARKET: Subject<Underlying> = {
  *facts(underlying) {
    const { convention } = underlying.market;
    yield convention.kind === "isda"
      ? { item: "Conventions", value: "ISDA", note: `Traded on ${formatDay(convention.tradeDate)}.` }
      : { item: "Conventions", value: "Textbook", note: "No dates or day counts, since there is no valuation=." };
    if (convention.kind === "isda" && !convention.roll && convention.tradeDate < SEMIANNUAL_SINCE) {
      const note = "Tenors follow today's rule. Write roll=quarterly for the maturities that they had on that date.";
      yield { item: "Roll", value: "semiannual", note };
    }
    if (underlying.pool.index) yield indexFact(underlying);
  },
};

/** `term` is the argument that holds the maturity or the horizon. */
export function noteMarket(term: Range, underlying: Underlying): Underlying {
  return note("options", MARKET, note(term, TERM, underlying));
}
