import type { PricingContext } from "../context";
import { sum } from "../math/lists";
import { type Curve, scaleCurve } from "./curve";
import { indexAsName, indexWeights } from "./index-basis";
import type { Ladders } from "./ladder";
import type { Obligor } from "./obligor";
import { type CalibratedPool, type PoolInMarket, calibratePool, memberQuotes } from "./pool";
import type { StatedCredit } from "./quotes";
import type { SingleName } from "./single-name";

/** ∂PV/∂`rates[j]` for each piece of one name's hazard curve, but for those after a loan's end. */
export type HazardSlopes = ArrayLike<number>;

/**
 * One name's risks in terms of what is quoted, each per unit: × 1e-4 for a CS01. All are 0 for a defaulted name.
 * The index follows a move in a name's spreads or hazards, so that its factor stays and no other name moves.
 */
export interface QuoteRisk {
  /** ∂PV/∂(par spread) at each of the name's `points`; for a name with no tenors, at the deal's maturity alone. */
  readonly byTenor: readonly number[];
  /** ∂PV/∂(all its par spreads in parallel). */
  readonly spread: number;
  /** The same of a standard par CDS on the name to the deal's maturity. `spread / hedge` is the hedge ratio. */
  readonly hedge: number;
  /** ∂PV/∂(its own hazards in parallel), before the index has scaled them. */
  readonly hazard: number;
  /** ∂PV/∂(the logarithm of a factor on all its hazards). */
  readonly scale: number;
  /** What to add to ∂PV/∂recovery at fixed hazards, for the hazards that move as the quotes and the index stay. */
  readonly recovery: number;
}

const DEFAULTED: QuoteRisk = { byTenor: [], spread: 0, hedge: 0, hazard: 0, scale: 0, recovery: 0 };

const dot = (values: readonly number[], others: HazardSlopes): number =>
  values.reduce((sum, value, j) => sum + value * (others[j] ?? 0), 0);

/** The contracts whose upfronts settle a name's curve, to first order. */
class Bootstrap {
  /** ∂(upfront of contract k)/∂`rates[j]`, which is 0 for j > k. */
  private readonly jacobian: number[][] = [];
  private readonly defaultLegs: number[] = [];
  private readonly annuities: number[] = [];

  /** Without `coupon`, each contract is at its par spread. */
  constructor(
    contracts: readonly SingleName[],
    { hazard, recovery }: Pick<Obligor, "hazard" | "recovery">,
    coupon?: number,
  ) {
    for (const contract of contracts) {
      const { defaultLeg, annuity } = contract.legs(hazard);
      this.jacobian.push(contract.upfrontSlopes(hazard, recovery, coupon ?? ((1 - recovery) * defaultLeg) / annuity));
      this.defaultLegs.push(defaultLeg);
      this.annuities.push(annuity);
    }
  }

  /** The notionals of the contracts that have the same hazard slopes, by back substitution. */
  private replicate(slopes: readonly number[]): number[] {
    const notionals = slopes.slice();
    for (let k = notionals.length - 1; k >= 0; k--) {
      // A piece that the name cannot live to see moves nothing.
      notionals[k] = this.jacobian[k][k] === 0 ? 0 : notionals[k] / this.jacobian[k][k];
      for (let j = 0; j < k; j++) notionals[j] -= notionals[k] * this.jacobian[k][j];
    }
    return notionals;
  }

  /** A higher quote raises its contract's upfront at the old coupon by the annuity. */
  bySpread(slopes: readonly number[]): number[] {
    return this.replicate(slopes).map((notional, k) => notional * this.annuities[k]);
  }

  /** A higher recovery lowers each upfront by the default leg, which the hazards must make good. */
  byRecovery(slopes: readonly number[]): number {
    return dot(this.replicate(slopes), this.defaultLegs);
  }
}

interface NameChain {
  readonly atPar: Bootstrap;
  /** Undefined where the hazards do not depend on the recovery. */
  readonly asStated: Bootstrap | undefined;
  readonly hedge: number;
}

function chainOf(credit: StatedCredit, name: Obligor, ladders: Ladders, atMaturity: SingleName): NameChain {
  const { contracts } = ladders.of(credit);
  const atPar = new Bootstrap(contracts, name);
  const hedgeSlopes = atMaturity.upfrontSlopes(
    name.hazard,
    name.recovery,
    atMaturity.parSpread(name.hazard, name.recovery),
  );
  const asStated =
    credit.kind === "upfront"
      ? new Bootstrap(contracts, name, credit.coupon)
      : credit.kind === "spread"
        ? atPar
        : undefined;
  return { atPar, asStated, hedge: sum(atPar.bySpread(hedgeSlopes)) };
}

/** ∂factor/∂recovery for each name, from holding the names' mean upfront equal to the index's. */
function factorSlopes(
  { unscaled: obligors, market: { ladders }, factor }: CalibratedPool,
  chains: readonly (NameChain | undefined)[],
  index: { readonly spread: number; readonly coupon: number },
): number[] {
  const contract = ladders.atMaturity;
  const weights = indexWeights(obligors);
  const byRecovery = (hazard: Curve, slopes: number[], bootstrap: Bootstrap | undefined): number =>
    (bootstrap?.byRecovery(slopes) ?? 0) - contract.legs(hazard).defaultLeg;

  const asName = indexAsName(obligors, contract, index.spread);
  const indexSlopes = contract.upfrontSlopes(asName.hazard, asName.recovery, index.coupon);
  const indexByRecovery = byRecovery(asName.hazard, indexSlopes, new Bootstrap([contract], asName));

  let meanByFactor = 0;
  const gaps = obligors.map(({ hazard, recovery }, name) => {
    const scaled = scaleCurve(hazard, factor);
    const slopes = contract.upfrontSlopes(scaled, recovery, index.coupon);
    meanByFactor += weights[name] * dot(hazard.rates, slopes);
    const ownSlopes = slopes.map((slope) => factor * slope);
    return weights[name] * (indexByRecovery - byRecovery(scaled, ownSlopes, chains[name]?.asStated));
  });
  return gaps.map((gap) => gap / meanByFactor);
}

/**
 * Carries derivatives through the bootstrap. The function that it returns takes each name's slopes on the
 * pool's scaled curves, and serves any number of contracts. Hedges end where quotes with no tenor do, or at `hedgedTo`.
 */
export function quoteRisks(
  stated: PoolInMarket,
  context: PricingContext,
  hedgedTo?: number,
): (slopes: readonly HazardSlopes[]) => QuoteRisk[] {
  const calibration = calibratePool(stated, context);
  const { unscaled: obligors, market, factor } = calibration;
  const { index } = stated.pool;
  const hedge = hedgedTo === undefined ? market.ladders.atMaturity : market.ladders.contractTo(hedgedTo);
  const chains = memberQuotes(stated).map(({ credit, defaulted }, name) =>
    credit && !defaulted ? chainOf(credit, obligors[name], market.ladders, hedge) : undefined,
  );
  const factorByRecovery = index?.kind === "quote" ? factorSlopes(calibration, chains, index) : undefined;

  return (slopes) => {
    const byFactor = sum(obligors.map(({ hazard }, name) => (chains[name] ? dot(hazard.rates, slopes[name]) : 0)));
    return chains.map((chain, name) => {
      if (!chain) return DEFAULTED;
      const ownSlopes = obligors[name].hazard.rates.map((_, piece) => factor * (slopes[name][piece] ?? 0));
      const byTenor = chain.atPar.bySpread(ownSlopes);
      return {
        byTenor,
        spread: sum(byTenor),
        hedge: chain.hedge,
        hazard: sum(ownSlopes),
        scale: dot(obligors[name].hazard.rates, ownSlopes),
        recovery: (chain.asStated?.byRecovery(ownSlopes) ?? 0) + byFactor * (factorByRecovery?.[name] ?? 0),
      };
    });
  };
}
