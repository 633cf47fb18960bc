import { PricingContext } from "../context";
import { zeros } from "../loss/integrand";
import { calibrate } from "../market/market";
import { quoteRisks } from "../market/quote-risk";
import type { MarketQuotes } from "../market/quotes";
import type { NameGradient, NameRisk } from "../risk/sensitivities/name-risk";
import { wholeMarket } from "./book";

/** A name's risks in amounts, for each unit of each move. */
export type NetRisk = Pick<NameRisk, "spread" | "byTenor" | "hedge" | "jump" | "recovery">;

export interface NetRiskRequest {
  readonly market: MarketQuotes;
  /** For each name of the market, the sum of all that quadrature found. */
  readonly gradients: readonly (NameGradient | undefined)[];
  /** The sums of what was simulated, already in terms of the quotes. */
  readonly simulated: readonly (Omit<NetRisk, "hedge"> | undefined)[];
  /** The maturity of the hedges. */
  readonly hedgedTo: number;
}

export function addRisk(
  total: Omit<NetRisk, "hedge"> | undefined,
  own: Omit<NetRisk, "hedge">,
  scale = 1,
): Omit<NetRisk, "hedge"> {
  const add = (key: "spread" | "jump" | "recovery"): number => (total?.[key] ?? 0) + scale * own[key];
  return {
    spread: add("spread"),
    jump: add("jump"),
    recovery: add("recovery"),
    byTenor: own.byTenor.map((slope, k) => (total?.byTenor[k] ?? 0) + scale * slope),
  };
}

/** Carries the book's gradients through the bootstrap, once. A name that has defaulted has no risk. */
export function netRisks(
  { market, gradients, simulated, hedgedTo }: NetRiskRequest,
  context: PricingContext,
): (NetRisk | undefined)[] {
  const slopes = calibrate(market, context).obligors.map(
    ({ hazard }, i) => gradients[i]?.hazard ?? zeros(hazard.rates.length),
  );
  return quoteRisks(
    wholeMarket({ market }),
    context,
    hedgedTo,
  )(slopes).map(({ spread, byTenor, hedge, recovery }, i) => {
    if (market.names[i].defaulted) return undefined;
    const risk = addRisk(simulated[i], {
      spread,
      byTenor,
      jump: gradients[i]?.jump ?? 0,
      recovery: (gradients[i]?.recovery ?? 0) + recovery,
    });
    return { ...risk, hedge: risk.spread && risk.spread / hedge };
  });
}
