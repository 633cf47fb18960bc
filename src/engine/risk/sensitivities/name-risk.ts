import { quoteRisks } from "../../market/quote-risk";
import type { MarketQuotes } from "../../market/quotes";

/** The derivatives of a position's value by one name's own curve and terms, as an engine finds them. */
export interface NameSlopes {
  /** By each piece of its hazard curve. */
  readonly hazard: readonly number[];
  /** Undefined where the model gives it no one loading. */
  readonly loading: number | undefined;
  /** The change in value if it defaults now. */
  readonly jump: number;
  /** With its hazards held. */
  readonly recovery: number;
}

/** The same with what the portfolio states held, per unit of notional and of each move. */
export interface NameRisk extends Pick<NameSlopes, "loading" | "jump" | "recovery"> {
  /** By its par spreads in parallel, and by each. */
  readonly spread: number;
  readonly byTenor: readonly number[];
  /** The notional of a par CDS to the same maturity that has the same `spread`. */
  readonly hedge: number;
  /** By its hazards in parallel. */
  readonly hazard: number;
  /** The standard errors of all these, where they are simulated. */
  readonly errors?: NameRisk;
}

/** Carries the slopes through the bootstrap. A name that has defaulted has none. */
export function nameRisks(quotes: MarketQuotes, slopes: readonly (NameSlopes | undefined)[]): (NameRisk | undefined)[] {
  const risks = quoteRisks(quotes)(slopes.map((name) => name?.hazard ?? []));
  return slopes.map((name, i) => {
    if (!name) return undefined;
    const { spread, byTenor, hedge, hazard, recovery } = risks[i];
    const { loading, jump } = name;
    return { spread, byTenor, hedge: spread / hedge, hazard, loading, jump, recovery: name.recovery + recovery };
  });
}
