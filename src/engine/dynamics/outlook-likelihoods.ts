import type { ArchimedeanGenerator } from "../copulas/family";
import { logAdd } from "../math/logarithms";
import { remember } from "../math/remember";
import { type Steps, within } from "../steps";
import { NO_OUTLOOK, type Observed, type Outlook, type Question } from "./outlook";

/** A change to what was observed: some survivors default now, or some last to the end of the horizon. */
export interface Turn {
  readonly defaulting: readonly number[];
  readonly lasting: readonly number[];
}

/** The logarithm of the defaults' density times the others' chance to survive, up to a constant. */
export type LogLikelihood = (turn: Turn) => Steps<number>;

/** The outlook as ratios of the copula's derivatives (Schönbucher and Schubert, 2001; Deuß, Proposition 9.17). */
export function* outlookByLikelihoods(
  logLikelihood: LogLikelihood,
  { survivors }: Observed,
  question: Question,
): Steps<Outlook> {
  const total = likelihoodCount(question, survivors.length);
  let done = 0;
  const logOf = (defaulting: readonly number[], lasting: readonly number[] = []): Steps<number> =>
    within(logLikelihood({ defaulting, lasting }), done / total, ++done / total);
  function* forEach(logAt: (name: number) => Steps<number>, names = survivors): Steps<number[]> {
    const logs: number[] = [];
    for (const name of names) logs.push(yield* logAt(name));
    return logs;
  }

  const now = yield* logOf([]);
  if (question === "joint") return { ...NO_OUTLOOK, joint: Math.exp((yield* logOf([], survivors)) - now) };
  const singles = yield* forEach((name) => logOf([name]));
  if (question === "names") {
    const ratios = (logs: number[]): number[] => logs.map((log) => Math.exp(log - now));
    return { ...NO_OUTLOOK, paces: ratios(singles), survivals: ratios(yield* forEach((name) => logOf([], [name]))) };
  }
  const pairs: number[][] = [];
  for (const [i, name] of survivors.entries()) {
    pairs.push(yield* forEach((other) => logOf([other, name]), survivors.slice(0, i)));
  }
  const jumps = singles.map((_, i) =>
    singles.map((single, j) => (i === j ? 0 : Math.exp(pairs[Math.max(i, j)][Math.min(i, j)] - single))),
  );
  return { ...NO_OUTLOOK, jumps };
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
    return defaulting.reduce(
      (total, name) => total + generator.logInverseSlope(1 - probabilities[name]),
      logDerivative(order)(logArgument),
    );
  };
}
