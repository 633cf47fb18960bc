import type { PricingContext } from "../../context";
import { quoteRisks } from "../../market/quote-risk";
import type { Underlying } from "../../market/underlying";

/** The derivatives of a position's value by one name's own curve and terms, as an engine finds them. */
export interface NameGradient {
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
export interface NameRisk extends Pick<NameGradient, "loading" | "jump" | "recovery"> {
  /** By its par spreads in parallel, and by each. */
  readonly spread: number;
  readonly byTenor: readonly number[];
  /** The notional of a par CDS to the same maturity that has the same `spread`. */
  readonly hedge: number;
  /** By its hazards in parallel. */
  readonly hazard: number;
  /** By the logarithm of a factor on all its hazards. */
  readonly scale: number;
  /** The standard errors of all these, where they are simulated. */
  readonly errors?: NameRisk;
}

/** Carries the gradients through the bootstrap. A name that has defaulted has none. */
export function nameRisks(
  underlying: Underlying,
  gradients: readonly (NameGradient | undefined)[],
  context: PricingContext,
): (NameRisk | undefined)[] {
  const risks = quoteRisks(underlying, context)(gradients.map((name) => name?.hazard ?? []));
  return gradients.map((name, i) => {
    if (!name) return undefined;
    const { spread, byTenor, hedge, hazard, scale, recovery } = risks[i];
    const { loading, jump } = name;
    return { spread, byTenor, hedge: spread / hedge, hazard, scale, loading, jump, recovery: name.recovery + recovery };
  });
}
