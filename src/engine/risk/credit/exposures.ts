import type { PricingContext } from "../../context";
import type { Copula } from "../../copulas/copula";
import { defaultProbability } from "../../market/curve";
import { type Underlying, resolve } from "../../market/underlying";
import { dot } from "../../math/matrix";
import { insideUnitInterval } from "../../pricing/live-names";

/** A portfolio by its maturity, whose tail is the worst 1 − `confidence` of outcomes. */
export interface CreditRequest {
  readonly underlying: Underlying;
  readonly copula: Copula;
  readonly confidence: number;
  readonly byName: boolean;
}

/** The names that may yet lose something. Losses are in the units of the notionals. */
export interface Exposures {
  readonly positions: readonly number[];
  readonly amounts: number[];
  readonly probabilities: number[];
  readonly expectedLoss: number;
  /** Of every name of the portfolio, whether it is among these, has defaulted, or can lose nothing. */
  readonly expectedLosses: readonly number[];
}

/** What an engine finds of the loss. */
export interface LossRisk {
  readonly deviation: number;
  readonly valueAtRisk: number;
  readonly shortfall: number;
  /** The shortfall's: an estimated bound, or a simulation's standard error. */
  readonly error: number;
  /** If asked for, each name's expected loss in the tail, up to a common factor. */
  readonly tailLosses?: readonly number[];
}

export interface CreditRisk extends Omit<LossRisk, "tailLosses"> {
  readonly expectedLoss: number;
  readonly expectedLosses: readonly number[];
  /** If asked for, each name's part of the shortfall. */
  readonly contributions?: readonly number[];
}

export const NO_RISK: LossRisk = { deviation: 0, valueAtRisk: 0, shortfall: 0, error: 0, tailLosses: [] };

export function exposuresOf(underlying: Underlying, context: PricingContext): Exposures {
  const { obligors, schedule } = resolve(underlying, context);
  const losses = obligors.map(({ notional, recovery }) => notional * (1 - recovery));
  const chances = obligors.map(({ hazard, defaulted }) =>
    defaulted ? 1 : defaultProbability(hazard, schedule.maturity),
  );
  const positions = [...obligors.keys()].filter((i) => !obligors[i].defaulted && losses[i] * chances[i] > 0);
  // Small names first keep the recursion's distribution narrow for longest.
  positions.sort((i, j) => losses[i] - losses[j]);
  const amounts = positions.map((i) => losses[i]);
  const probabilities = positions.map((i) => insideUnitInterval(chances[i]));
  const expectedLosses = losses.map((loss, i) => loss * chances[i]);
  return { positions, amounts, probabilities, expectedLoss: dot(amounts, probabilities), expectedLosses };
}

/** Counts in the names that have defaulted, whose loss is certain, and scales the contributions to add up. */
export function creditRiskOf(exposures: Exposures, { tailLosses, ...risk }: LossRisk): CreditRisk {
  const { positions, expectedLosses } = exposures;
  const contributions = [...expectedLosses];
  for (const position of positions) contributions[position] = 0;
  const settled = contributions.reduce((total, loss) => total + loss, 0);
  const inTail = tailLosses?.reduce((total, loss) => total + loss, 0);
  if (inTail) tailLosses!.forEach((loss, k) => (contributions[positions[k]] = (loss / inTail) * risk.shortfall));
  return {
    ...risk,
    valueAtRisk: settled + risk.valueAtRisk,
    shortfall: settled + risk.shortfall,
    expectedLoss: settled + exposures.expectedLoss,
    expectedLosses,
    contributions: tailLosses && contributions,
  };
}
