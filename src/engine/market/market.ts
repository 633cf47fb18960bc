import type { PricingContext, Shelf } from "../context";
import { bootstrap } from "./bootstrap";
import type { Curve } from "./curve";
import { Ladders } from "./ladder";
import type { Obligor } from "./obligor";
import type { MarketQuotes } from "./quotes";

/** The names on their own quotes. It knows no pool and no deal, so one market serves a whole book. */
export interface Market {
  readonly obligors: readonly Obligor[];
  readonly forwards: Curve;
  readonly ladders: Ladders;
}

const MARKETS: Shelf<MarketQuotes, Market> = {
  most: 6,
  bytes: ({ names }) => 800 * names.length,
  make({ names, forwards, convention, quotedTo }, context) {
    const ladders = new Ladders(convention, forwards, quotedTo, context);
    const obligors = names.map((name) => ({
      hazard: bootstrap(name, ladders),
      recovery: name.recovery,
      defaulted: name.defaulted,
    }));
    return { obligors, forwards, ladders };
  },
};

/** Bootstraps every name. The cells of a sheet, and a price's risks, start from equal quotes and share the result. */
export function calibrate(quotes: MarketQuotes, context: PricingContext): Market {
  return context.share(MARKETS, quotes);
}
