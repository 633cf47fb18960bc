import type { ArchimedeanGenerator } from "../../copulas/archimedean/generator";
import { logAdd } from "../../math/logarithms";
import { dot } from "../../math/matrix";
import { remember } from "../../math/remember";
import { type Steps, within } from "../../steps";
import { type ConditionalSurvival, NOTHING_ASKED, type Observed, type Question } from "./question";

/** A change to what was observed: some survivors default now, or some last to the end of the horizon. */
interface Turn {
  readonly defaulting: readonly number[];
  readonly lasting: readonly number[];
}

/**
 * The logarithm of the defaults' density times the others' chance to survive, up to a constant: one exact value,
 * or those of a simulation's independent replicates.
 */
export type LogLikelihood = (turn: Turn) => Steps<number[]>;

interface Likelihood {
  readonly log: number;
  /** Each replicate's relative gap to their mean. None for an exact value. */
  readonly gaps: readonly number[];
}

function pooled(logs: readonly number[]): Likelihood {
  const log = logs.reduce((total, each) => logAdd(total, each)) - Math.log(logs.length);
  return { log, gaps: logs.length > 1 && log > -Infinity ? logs.map((each) => Math.expm1(each - log)) : [] };
}

const ratio = (above: Likelihood, below: Likelihood): number => Math.exp(above.log - below.log);

/** The ratio's relative standard error. */
function errorOf(above: Likelihood, below: Likelihood): number {
  const count = Math.max(above.gaps.length, below.gaps.length);
  const gaps = Array.from({ length: count }, (_, k) => (above.gaps[k] ?? 0) - (below.gaps[k] ?? 0));
  return count && Math.sqrt(dot(gaps, gaps) / (count * (count - 1)));
}

/** Conditional survival as ratios of the copula's derivatives (Schönbucher and Schubert, 2001; Deuß, Proposition 9.17). */
export function* conditionByLikelihoods(
  logLikelihood: LogLikelihood,
  { survivors }: Observed,
  question: Question,
): Steps<ConditionalSurvival> {
  const total = likelihoodCount(question, survivors.length);
  let done = 0;
  function* likelihoods(turns: readonly Turn[]): Steps<Likelihood[]> {
    const found: Likelihood[] = [];
    for (const turn of turns) found.push(pooled(yield* within(logLikelihood(turn), done / total, ++done / total)));
    return found;
  }
  const defaulting = (...names: number[]): Turn => ({ defaulting: names, lasting: [] });
  const lasting = (...names: number[]): Turn => ({ defaulting: [], lasting: names });

  const [now] = yield* likelihoods([defaulting()]);
  if (question === "joint") {
    const [later] = yield* likelihoods([lasting(...survivors)]);
    return { ...NOTHING_ASKED, joint: ratio(later, now), errors: [errorOf(later, now)] };
  }
  const singles = yield* likelihoods(survivors.map((name) => defaulting(name)));
  if (question === "names") {
    const later = yield* likelihoods(survivors.map((name) => lasting(name)));
    const [unitHazards, survivals] = [singles, later].map((list) => list.map((each) => ratio(each, now)));
    return { ...NOTHING_ASKED, unitHazards, survivals, errors: singles.map((single) => errorOf(single, now)) };
  }
  const pairs: Likelihood[][] = [];
  for (const [i, name] of survivors.entries()) {
    pairs.push(yield* likelihoods(survivors.slice(0, i).map((other) => defaulting(other, name))));
  }
  const table = (entry: typeof ratio): number[][] =>
    singles.map((_, i) =>
      singles.map((single, j) => (i === j ? 0 : entry(pairs[Math.max(i, j)][Math.min(i, j)], single))),
    );
  return { ...NOTHING_ASKED, jumps: table(ratio), errors: table(errorOf).map((row) => Math.max(...row)) };
}

export function likelihoodCount(question: Question, survivors: number): number {
  return 1 + { joint: 1, names: 2 * survivors, jumps: (survivors * (survivors + 1)) / 2 }[question];
}

/** For an Archimedean copula on the survival probabilities S: |ψ⁽ᵈ⁾(Σ ψ⁻¹(S))| × Π |dψ⁻¹/dS| over the d defaults. */
export function survivalGeneratorLikelihood(generator: ArchimedeanGenerator, observed: Observed): LogLikelihood {
  const { probabilities, later, survivors } = observed;
  const logInverses = probabilities.map((probability) => generator.logInverse(1 - probability));
  const logSum = logInverses.reduce((total, log) => logAdd(total, log));
  const logGrowth = (name: number): number => {
    const logLater = generator.logInverse(1 - later[name]);
    return logLater + Math.log(-Math.expm1(Math.min(0, logInverses[name] - logLater)));
  };
  const logDerivative = remember((order: number): ((logArgument: number) => number) =>
    order === 0 ? (logArgument) => Math.log(generator.value(logArgument)) : generator.logDerivative(order),
  );
  let calls = 0;
  return function* ({ defaulting, lasting }) {
    if (++calls % 256 === 0) yield;
    const logArgument = lasting.reduce((total, name) => logAdd(total, logGrowth(name)), logSum);
    const order = probabilities.length - survivors.length + defaulting.length;
    const logSlopes = defaulting.reduce((total, name) => total + generator.logInverseSlope(1 - probabilities[name]), 0);
    return [logDerivative(order)(logArgument) + logSlopes];
  };
}
