import { PricingContext, type Shelf } from "../../context";
import type { Copula } from "../../copulas/copula";
import { type Factors, lazily } from "../../copulas/factor-form";
import { keeping } from "../../loss/kept-sums";
import type { Obligor } from "../../market/obligor";
import { factorFormOf, liveNames, probabilitiesAt } from "../live-names";

type FactorsByDate = (time: number) => Factors;

interface KeptFactors {
  uses: number;
  readonly factorsAt: FactorsByDate;
}

const FACTORS: Shelf<readonly [readonly Obligor[], Copula], KeptFactors> = {
  most: 24,
  digest: ([obligors]) => obligors.reduce((sum, { hazard }) => sum + hazard.rates[0], 0),
  bytes: ([obligors, { loadings, states }]) => obligors.length * (loadings || states ? 400 : 200),
  make: ([obligors, copula], _, room) => ({ uses: 0, factorsAt: keeping(factorsOf(obligors, copula), room) }),
};

function factorsOf(obligors: readonly Obligor[], copula: Copula): FactorsByDate {
  const form = lazily(() => {
    const { names, positions } = liveNames(obligors);
    return { names, at: factorFormOf(copula, positions) };
  });
  return (time) => form().at(probabilitiesAt(form().names, time));
}

/**
 * Cells that differ only in rank or attachment ask for the same factors at the same dates. From the second time that
 * these names and this copula come, their factors are kept, and with them the distributions of their defaults.
 */
export function sharedFactors(
  obligors: readonly Obligor[],
  copula: Copula,
  context: PricingContext,
): FactorsByDate | undefined {
  const kept = context.share(FACTORS, [obligors, copula]);
  return kept.uses++ > 0 ? kept.factorsAt : undefined;
}
