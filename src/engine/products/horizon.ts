import type { Copula } from "../copulas/copula";
import { DeskError } from "../errors";
import { expectation } from "../loss/expectation";
import { type Lattice, countLattice, evenLattice, exactLattice } from "../loss/lattice";
import { type Masses, type Payoffs, type QuadratureMethod, latticeIntegrand } from "../loss/payoffs";
import { cappedPayoffs } from "../loss/strikes";
import { buildMarket } from "../market/market";
import type { MarketQuotes } from "../market/quotes";
import type { Steps } from "../steps";
import { factorFormOf, probabilitiesAt } from "./pool";
import { PROBABILITY_TOLERANCE } from "./profile";
import { type BaseCorrelation, type Model, type RecoveryLevel } from "./tranche";
import { baseCopulaAt, settledAmount, sharesOf } from "./tranche";
import { type Rows, largestSum, rowProbabilities, rowsOf } from "./tranche-plan";

/** What has defaulted by the quotes' maturity: the number of names, or the loss as a fraction of the portfolio. */
export interface HorizonRequest {
  readonly of: "defaults" | "loss";
  readonly quotes: MarketQuotes;
  readonly model: Model;
  readonly method: QuadratureMethod;
  readonly recoveryLevels?: readonly RecoveryLevel[];
}

/** The values that can occur, ascending, with earlier defaults counted in. */
export interface Distribution {
  readonly values: readonly number[];
  readonly probabilities: readonly number[];
  /** The standard errors of simulated probabilities. */
  readonly errors?: readonly number[];
}

const MOST_EXACT_STATES = 100_000;
const MOST_EXACT_WORK = 8e6;
/** Where losses share no common unit, they are split between this many even steps. */
const SPLIT_STEPS = 2000;
/** Under base correlation every loss is a computation of its own. */
const MOST_BASE_LOSSES = 2500;

/** The states that hold each value that can occur. */
export interface Outcome {
  readonly value: number;
  readonly states: number[];
}

export function outcomesOf({ tally, span, units, fractions, outcomes, unit }: Lattice): Outcome[] {
  const reached = new Uint8Array(span).fill(1, 0, 1);
  for (let first = 0; first < units.length; first += outcomes) {
    for (let state = span - 1; state >= 0; state--) {
      for (let row = first; reached[state] && row < first + outcomes; row++) {
        reached[state + units[row]] = 1;
        if (fractions[row] > 0) reached[state + units[row] + 1] = 1;
      }
    }
  }
  const found: Outcome[] = [];
  for (let place = 0; place < span; place++) {
    const [state, value] = tally ? [tally.order[place], tally.amounts[place]] : [place, place * unit];
    if (!reached[state]) continue;
    const last = found.at(-1);
    if (last && value - last.value <= 1e-13 * value) last.states.push(state);
    else found.push({ value, states: [state] });
  }
  return found;
}

/** A lattice that holds every loss of these rows. */
export function lossLattice(rows: Rows): Lattice {
  const amounts = rows.amounts("loss");
  const mostStates = Math.min(MOST_EXACT_STATES, MOST_EXACT_WORK / amounts.length);
  return (
    exactLattice(amounts, rows.outcomes, Infinity, mostStates) ??
    evenLattice(amounts, rows.outcomes, Infinity, largestSum(amounts, rows.outcomes) / SPLIT_STEPS)
  );
}

/** The running totals are checked too, since users read them and small errors could add up in them. */
function massPayoffs(outcomes: readonly Outcome[]): Payoffs {
  return {
    size: 2 * outcomes.length,
    bound: 1,
    values({ of, start }: Masses) {
      const masses = outcomes.map(({ states }) => states.reduce((sum, state) => sum + of[start + state], 0));
      let total = 0;
      return masses.concat(masses.map((mass) => (total += mass)));
    },
  };
}

type Average = (copula: Copula, lattice: Lattice, payoffs: Payoffs, tolerance: number) => Steps<number[]>;

/** The probabilities that price every base tranche at its own correlation. Some may be negative. */
function* impliedProbabilities(
  curve: BaseCorrelation,
  lattice: Lattice,
  outcomes: readonly Outcome[],
  settled: number,
  average: Average,
): Steps<number[]> {
  if (outcomes.length > MOST_BASE_LOSSES) {
    throw new DeskError(
      `copula: base correlation gives a loss distribution for up to ${MOST_BASE_LOSSES} possible losses, and this ` +
        `portfolio has ${outcomes.length}. Round its notionals and recoveries, or write one correlation.`,
    );
  }
  const gaps = outcomes.slice(1).map(({ value }, k) => value - outcomes[k].value);
  const tolerance = (PROBABILITY_TOLERANCE * Math.min(...gaps)) / 4;
  const means = [0];
  for (const { value } of outcomes.slice(1)) {
    const cut = lattice.tally ? lattice : { ...lattice, states: Math.round(value / lattice.unit) };
    const payoffs = cappedPayoffs(cut, [{ output: 0, strike: value, coefficient: 1 }], 1, undefined);
    means.push(...(yield* average(baseCopulaAt(curve, settled + value), cut, payoffs, tolerance)));
    yield means.length / outcomes.length;
  }
  const atLeast = [1, ...gaps.map((gap, k) => (means[k + 1] - means[k]) / gap), 0];
  return outcomes.map((_, k) => atLeast[k] - atLeast[k + 1]);
}

export function* distributionByQuadrature(request: HorizonRequest): Steps<Distribution> {
  const { of, quotes, model, method, recoveryLevels } = request;
  const { obligors, schedule } = buildMarket(quotes);
  const rows = rowsOf(obligors, recoveryLevels);
  const live = rows.names.length;
  const settled = of === "loss" ? settledAmount("loss", obligors, sharesOf(obligors)) : obligors.length - live;
  if (live === 0) return { values: [settled], probabilities: [1] };

  const chances = rowProbabilities(rows, probabilitiesAt(rows.names, schedule.maturity));
  const average: Average = function* (copula, lattice, payoffs, tolerance) {
    const factors = factorFormOf(copula, rows.owners)(chances);
    const integrand = latticeIntegrand(lattice, payoffs, method);
    for (const aim of [tolerance / 2, tolerance / 100]) {
      const { values, errors } = yield* expectation(factors, integrand, aim);
      if (errors.every((error) => error <= Math.max(tolerance, 1e-12))) return values;
    }
    throw new DeskError("The probabilities cannot be found to 1e-8. Write method=montecarlo.", "no-solution");
  };
  const lattice = of === "loss" ? lossLattice(rows) : countLattice(live, live);
  const outcomes = outcomesOf(lattice);
  const found =
    "points" in model
      ? yield* impliedProbabilities(model, lattice, outcomes, settled, average)
      : yield* average(model, lattice, massPayoffs(outcomes), PROBABILITY_TOLERANCE);
  return {
    values: outcomes.map(({ value }) => settled + value),
    probabilities: outcomes.map((_, k) => (found[k] < 0 && found[k] > -PROBABILITY_TOLERANCE ? 0 : found[k])),
  };
}
