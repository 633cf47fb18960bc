import type { PricingContext } from "../../context";
import type { Factors } from "../../copulas/factor-form";
import { sectorsOf } from "../../copulas/families/sector";
import { Refusal } from "../../errors";
import { expectation } from "../../loss/expectation";
import { evenLattice, exactLattice } from "../../loss/lattice";
import { splitVariance } from "../../loss/split-variance";
import { sum } from "../../math/lists";
import { findRoot } from "../../math/roots";
import { factorFormOf } from "../../pricing/live-names";
import { type Steps, within } from "../../steps";
import { loanRisk } from "./by-transforms";
import {
  type CreditRequest,
  type CreditRisk,
  type Exposures,
  type LossRisk,
  NO_RISK,
  creditRiskOf,
  exposuresOf,
} from "./exposures";
import { withSmoothOuterFactors } from "./factors";
import { spreadIntegrand } from "./integrands";
import { type Quantile, Tail } from "./tail";

/** States × names that cost little for one factor, and so are used whether or not the accuracy needs them. */
const CHEAP_WORK = 2e6;
/** Beyond these, transforms are quicker than the recursion. */
const MOST_NAMES = 20_000;
const MOST_STATES = 70_000;
const FIRST_STATES = 256;
const FEWEST_FINAL_STATES = 1000;
/** An exact lattice is worth this many times the states of a split one. */
const EXACT_WORTH = 4;
const MOST_REFINEMENT = 32;
const MOST_PASSES = 20;
/** Of the shortfall: what splitting the losses may add to it. */
const BIAS = 1e-4;
/** Errors in probabilities, as shares of the tail's. */
const TOLERANCES = { search: 2e-3, split: 2e-5, exact: 1e-7, shares: 1e-5 };
const TIGHTEST = 1e-14;

interface Problem {
  readonly exposures: Exposures;
  readonly factors: Factors;
  /** Of the tail. */
  readonly chance: number;
  /** The states that cost little. */
  readonly cheapStates: number;
}

/** The standard deviation of the loss, from its mean and variance given the factors. */
function* deviationOf({ exposures, factors }: Problem): Steps<number> {
  const { amounts, probabilities, expectedLoss } = exposures;
  const [unit, total] = [amounts.at(-1)!, sum(amounts)];
  const apart = sum(amounts.map((amount, i) => amount ** 2 * probabilities[i] * (1 - probabilities[i])));
  const integrand = spreadIntegrand(evenLattice(amounts, 1, 0, unit), expectedLoss / unit, total / unit);
  const { values } = yield* expectation(factors, integrand, (1e-7 * apart) / total ** 2);
  return total * Math.sqrt(Math.max(values[0], 0));
}

/** The standard deviation that splitting the amounts between states adds to a loss of this size. */
function blurOf({ amounts, probabilities }: Exposures, unit: number, loss: number): number {
  const { added, least } = splitVariance(evenLattice(amounts, 1, loss, unit), probabilities)(loss);
  return Math.sqrt(added + least);
}

/** Blur raises the shortfall by half its variance over the tail's length, or by less than itself at an atom. */
const biasOf = (blur: number, length: number): number => Math.min(blur ** 2 / (2 * length), 2 * blur);

/** The unit at which the bias is small enough, or a finer one that costs little. */
function finalUnit({ exposures, cheapStates }: Problem, quantile: number, shortfall: number): number {
  const coarsest = quantile / Math.max(cheapStates, FEWEST_FINAL_STATES);
  const finest = quantile / MOST_STATES;
  const excess = (unit: number): number =>
    biasOf(blurOf(exposures, unit, quantile), shortfall - quantile) - BIAS * shortfall;
  if (excess(coarsest) <= 0) return coarsest;
  return excess(finest) >= 0 ? finest : findRoot(excess, finest, coarsest, { tolerance: finest / 10 });
}

interface Found {
  readonly tail: Tail;
  readonly quantile: Quantile;
  readonly shortfall: number;
  readonly bias: number;
}

/** Each lattice shows roughly where the quantile is, so that the next can be finer and keep to its neighbourhood. */
function* findQuantile(problem: Problem, bound: number): Steps<Found> {
  const { exposures, factors, chance, cheapStates } = problem;
  const { amounts } = exposures;
  let [lowest, highest, unit, aim] = [0, bound, bound / FIRST_STATES, 0];
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const mostStates = Math.min(Math.max((EXACT_WORTH * highest) / unit, cheapStates), MOST_STATES);
    const exact = exactLattice(amounts, 1, highest, mostStates);
    const lattice = exact && exact.states <= mostStates ? exact : evenLattice(amounts, 1, highest, unit);
    const isLast = !lattice.split || unit <= aim;
    const share = !lattice.split ? TOLERANCES.exact : isLast ? TOLERANCES.split : TOLERANCES.search;
    const search = Tail.of(exposures, factors, lattice, lowest, Math.max(share * chance, TIGHTEST));
    const tail = yield* within(search, 1 - 0.7 ** pass, 1 - 0.7 ** (pass + 1));
    const quantile = tail.quantile(chance);
    if (!quantile) {
      const width = highest - lowest;
      [lowest, highest] = [Math.max(lowest - 2 * width, 0), highest + Math.min(2 * width, highest)];
      unit = Math.max(unit, highest / (2 * MOST_STATES));
      continue;
    }
    if (quantile.loss === 0 && !lattice.units.includes(0)) {
      // The tail holds every loss there is. A rough pass may only have come near that.
      if (isLast) return { tail, quantile, shortfall: exposures.expectedLoss / chance, bias: 0 };
      [highest, aim] = [unit, unit];
      continue;
    }
    const shortfall = tail.shortfall(quantile, chance);
    const blur = lattice.split ? blurOf(exposures, unit, quantile.loss) : 0;
    if (isLast) {
      const length = Math.min(shortfall - quantile.loss, (unit * chance) / quantile.probability);
      return { tail, quantile, shortfall, bias: blur && biasOf(blur, length) };
    }

    const margin = 3 * blur + unit;
    lowest = (tail.quantile(1.05 * chance)?.loss ?? lowest) - margin;
    highest = (tail.quantile(0.95 * chance)?.loss ?? highest) + margin;
    // A lattice that blurs the whole tail overstates its length, so the unit that it asks for may be too coarse.
    const isClear = quantile.loss > 0 && shortfall - quantile.loss > 2 * blur;
    const wanted = finalUnit(problem, Math.max(quantile.loss, unit), Math.max(shortfall, unit));
    aim = isClear || wanted > unit / 4 ? Math.max(wanted, highest / (2 * MOST_STATES)) : 0;
    unit = Math.max(wanted, unit / MOST_REFINEMENT, highest / (2 * MOST_STATES));
  }
  throw new Refusal({
    kind: "no-solution",
    problem: "The value at risk cannot be located by quadrature.",
    remedies: ["simulate"],
  });
}

function* lossRisk(problem: Problem, byName: boolean): Steps<LossRisk> {
  const { exposures, factors, chance } = problem;
  const { amounts, expectedLoss } = exposures;
  const total = sum(amounts);
  const deviation = yield* deviationOf(problem);
  // By the inequalities of Cantelli and Markov.
  const bound = 1.001 * Math.min(expectedLoss + deviation / Math.sqrt(chance), expectedLoss / chance, total);
  const { tail, quantile, shortfall, bias } = yield* within(findQuantile(problem, bound), 0.1, byName ? 0.5 : 1);
  const risk = {
    deviation,
    valueAtRisk: Math.min(quantile.loss, total),
    shortfall: Math.min(Math.max(shortfall, quantile.loss), total),
    error: bias + (tail.error / chance) * shortfall,
  };
  if (!byName) return risk;
  const tolerance = Math.max(TOLERANCES.shares * Math.min(chance, expectedLoss / total), TIGHTEST);
  const chances = yield* within(tail.chancesIn(quantile, factors, tolerance), 0.5, 1);
  return { ...risk, tailLosses: chances.map((inTail, i) => inTail * amounts[i]) };
}

/**
 * The loss's tail by the recursion over names, averaged over the factors. It is exact where the losses share a unit
 * or are few. Otherwise each is split between two states so that its mean is kept, finely enough for `BIAS`.
 */
export function* creditRiskByQuadrature(request: CreditRequest, context: PricingContext): Steps<CreditRisk> {
  const { underlying, copula, confidence, byName } = request;
  const exposures = exposuresOf(underlying, context);
  const { positions, probabilities } = exposures;
  if (positions.length === 0) return creditRiskOf(exposures, NO_RISK);
  const counts = positions.map((place) => underlying.pool.counts?.[place] ?? 1);
  if (positions.length > MOST_NAMES || sectorsOf(copula) || counts.some((count) => count > 1))
    return creditRiskOf(exposures, yield* loanRisk(exposures, counts, request));
  const factors = withSmoothOuterFactors(factorFormOf(copula, positions)(probabilities));
  const cheapStates = Math.min(CHEAP_WORK / positions.length, MOST_STATES) / ("link" in factors ? 1 : 8);
  return creditRiskOf(exposures, yield* lossRisk({ exposures, factors, chance: 1 - confidence, cheapStates }, byName));
}
