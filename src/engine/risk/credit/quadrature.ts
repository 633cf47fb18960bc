import type { Factors } from "../../copulas/factor-form";
import { DeskError } from "../../errors";
import { expectation } from "../../loss/expectation";
import { evenLattice, exactLattice } from "../../loss/lattice";
import { splitVariance } from "../../loss/strikes";
import { sum } from "../../math/matrix";
import { findRoot } from "../../math/roots";
import { factorFormOf } from "../../products/pool";
import { type Steps, within } from "../../steps";
import { type Book, type BookRisk, type CreditRequest, type CreditRisk, NO_RISK, bookOf, creditRiskOf } from "./book";
import { withSmoothOuterFactors } from "./factors";
import { spreadIntegrand } from "./integrands";
import { type Quantile, Tail } from "./tail";

/** States × names that cost little for one factor, and so are used whether or not the accuracy needs them. */
const CHEAP_WORK = 2e6;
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
  readonly book: Book;
  readonly factors: Factors;
  /** Of the tail. */
  readonly chance: number;
  /** The states that cost little. */
  readonly cheapStates: number;
}

/** The standard deviation of the loss, from its mean and variance given the factors. */
function* deviationOf({ book, factors }: Problem): Steps<number> {
  const { amounts, probabilities, expectedLoss } = book;
  const [unit, total] = [amounts.at(-1)!, sum(amounts)];
  const apart = sum(amounts.map((amount, i) => amount ** 2 * probabilities[i] * (1 - probabilities[i])));
  const integrand = spreadIntegrand(evenLattice(amounts, 1, 0, unit), expectedLoss / unit, total / unit);
  const { values } = yield* expectation(factors, integrand, (1e-7 * apart) / total ** 2);
  return total * Math.sqrt(Math.max(values[0], 0));
}

/** The standard deviation that splitting the amounts between states adds to a loss of this size. */
function blurOf({ amounts, probabilities }: Book, unit: number, loss: number): number {
  const cap = loss + 2 * unit;
  const chances = probabilities.map((probability, i) => (amounts[i] <= cap ? probability : 0));
  const { perAmount, least } = splitVariance(evenLattice(amounts, 1, cap, unit), chances);
  return Math.sqrt(perAmount * loss + least);
}

/** Blur raises the shortfall by half its variance over the tail's length, or by less than itself at an atom. */
const biasOf = (blur: number, length: number): number => Math.min(blur ** 2 / (2 * length), 2 * blur);

/** The unit at which the bias is small enough, or a finer one that costs little. */
function finalUnit({ book, cheapStates }: Problem, quantile: number, shortfall: number): number {
  const coarsest = quantile / Math.max(cheapStates, FEWEST_FINAL_STATES);
  const finest = quantile / MOST_STATES;
  const excess = (unit: number): number =>
    biasOf(blurOf(book, unit, quantile), shortfall - quantile) - BIAS * shortfall;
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
  const { book, factors, chance, cheapStates } = problem;
  const { amounts } = book;
  let [lowest, highest, unit, aim] = [0, bound, bound / FIRST_STATES, 0];
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const mostStates = Math.min(Math.max((EXACT_WORTH * highest) / unit, cheapStates), MOST_STATES);
    const exact = exactLattice(amounts, 1, highest, mostStates);
    const lattice = exact && exact.states <= mostStates ? exact : evenLattice(amounts, 1, highest, unit);
    const isLast = !lattice.split || unit <= aim;
    const share = !lattice.split ? TOLERANCES.exact : isLast ? TOLERANCES.split : TOLERANCES.search;
    const search = Tail.of(book, factors, lattice, lowest, Math.max(share * chance, TIGHTEST));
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
      if (isLast) return { tail, quantile, shortfall: book.expectedLoss / chance, bias: 0 };
      [highest, aim] = [unit, unit];
      continue;
    }
    const shortfall = tail.shortfall(quantile, chance);
    const blur = lattice.split ? blurOf(book, unit, quantile.loss) : 0;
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
  throw new DeskError("The value at risk cannot be located by quadrature. Write method=montecarlo.", "no-solution");
}

function* bookRisk(problem: Problem, byName: boolean): Steps<BookRisk> {
  const { book, factors, chance } = problem;
  const { amounts, expectedLoss } = book;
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
export function* creditRiskByQuadrature({ quotes, copula, confidence, byName }: CreditRequest): Steps<CreditRisk> {
  const book = bookOf(quotes);
  const { positions, probabilities } = book;
  if (positions.length === 0) return creditRiskOf(book, NO_RISK);
  const factors = withSmoothOuterFactors(factorFormOf(copula, positions)(probabilities));
  const cheapStates = Math.min(CHEAP_WORK / positions.length, MOST_STATES) / ("link" in factors ? 1 : 8);
  return creditRiskOf(book, yield* bookRisk({ book, factors, chance: 1 - confidence, cheapStates }, byName));
}
