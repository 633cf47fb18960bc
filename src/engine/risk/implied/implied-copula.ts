// The implied copula (Hull and White, 2006) as a mixture that reprices every quote. On fixed states it takes the weights
// nearest to a smooth prior in relative entropy, which move smoothly with the quotes. Only quotes near an arbitrage
// need the states to move too.
import { PricingContext } from "../../context";
import type { MixtureState } from "../../copulas/copula";
import { largestSize, zeros } from "../../loss/integrand";
import { groupBy, sum } from "../../math/lists";
import { dot } from "../../math/matrix";
import { lossRange } from "../../pricing/distribution";
import type { Steps } from "../../steps";
import { type EntropySolution, leastEntropy } from "./least-entropy";
import { Misses, type Moves, NUDGE, type States, descend } from "./mixture-misses";
import type { QuotedTranches } from "./quoted";

export type ImpliedCopula =
  | { readonly kind: "fit"; readonly states: States }
  /** The places of quotes that cannot all hold. */
  | { readonly kind: "conflict"; readonly quotes: readonly number[] };

/** For each quote, its miss in each state, as the weights near one point see it. */
type Payoffs = readonly (readonly number[])[];

const STATES = 29;
/** At even steps of their inverse hyperbolic sine: close where tranches are decided, and far into both tails. */
const MEANS = Array.from(
  { length: STATES },
  (_, state) => -0.6 + 1.6 * Math.sinh(-2.05 + (3.65 * state) / (STATES - 1)),
);
/** Student's law with four degrees of freedom: near the Gaussian copula of 0.3, but with no state out of reach. */
const PRIOR = normalised(MEANS.map((mean) => Math.hypot(1.6, mean + 0.6) * (1 + (mean / 1.2) ** 2) ** -2.5));

const HEAVY = 0.05;
const FAR_OUT = -3.2;
const SKETCH_DEGREES = { rough: 4, fine: 8 };
/** The slack of the constraints falls round by round, which keeps each step within reach of its slopes. */
const SLACK = { first: 1e-4, last: 1e-13 };

/** How the weights are approached. Whole strides would swing about the solution, as the thresholds move with the weights. */
interface Pace {
  readonly rounds: number;
  readonly fall: number;
  readonly stride: number;
}

const QUICK: Pace = { rounds: 3, fall: 0.03, stride: 0.65 };
const PATIENT: Pace = { rounds: 11, fall: 0.25, stride: 0.6 };
/** A linear problem that is missed by more than this has no solution nearby. */
const NEARLY = 1e-4;
/** One that is missed by this much has none that moving the states could find. */
const HOPELESS = 6e-3;
/** A state of less weight than this stays where it is. */
const LEAST_MOVED = 3e-3;

function normalised(sizes: readonly number[]): number[] {
  const total = sum(sizes);
  return sizes.map((size) => size / total);
}

const statesOf = (weights: readonly number[], sigma: number): States =>
  MEANS.map((mean, state) => ({ weight: weights[state], mean, sigma }));

function reweighted(states: States, logFactors: readonly number[]): MixtureState[] {
  const weights = normalised(states.map(({ weight }, state) => weight * Math.exp(Math.min(logFactors[state], 50))));
  return states.map((own, state) => ({ ...own, weight: weights[state] }));
}

/** Tilts of the weights along one payoff for each quote, which keep them nearest to the prior. */
function tilts(states: States, payoffs: Payoffs): Moves {
  const sizes = payoffs.map((row) => Math.sqrt(sum(states.map(({ weight }, state) => weight * row[state] ** 2))) || 1);
  const apply = (steps: readonly number[]): States =>
    reweighted(
      states,
      states.map((_, state) => sum(steps.map((step, k) => (step * payoffs[k][state]) / sizes[k]))),
    );
  return { count: payoffs.length, apply };
}

/** The weight, mean and sigma of each state that counts, in Fisher's metric, and then the scale of all means. */
function freeMoves(states: States): Moves {
  const moved = states.filter(({ weight }) => weight > LEAST_MOVED);
  const apply = (steps: readonly number[]): States => {
    const stepOf = (own: MixtureState, kind: number): number =>
      moved.includes(own) ? steps[3 * moved.indexOf(own) + kind] / Math.sqrt(own.weight) : 0;
    return reweighted(
      states,
      states.map((own) => 2 * stepOf(own, 0)),
    ).map(({ weight, mean, sigma }, state) => ({
      weight,
      mean: mean * Math.exp(steps.at(-1)!) + sigma * stepOf(states[state], 1),
      sigma: sigma * Math.exp(0.5 * Math.tanh(stepOf(states[state], 2))),
    }));
  };
  return { count: 3 * moved.length + 1, apply };
}

/** Whether a state between two heavy ones has lost all weight, which shows that the quotes want sharper humps. */
function isTorn(weights: readonly number[]): boolean {
  const [first, last] = [
    weights.findIndex((weight) => weight > HEAVY),
    weights.findLastIndex((weight) => weight > HEAVY),
  ];
  return weights.slice(first, last).some((weight) => weight < 1e-4);
}

/** Each hump of the weights as one state. Far out a state's mean hardly counts, so a descent could not bring it in. */
function humpsOf(states: States): States {
  const densities = states.map(({ weight }, state) => weight / PRIOR[state] ** 0.25);
  const firstNear = states.findIndex(({ mean }) => mean > FAR_OUT + 0.5);
  let hump = 0;
  const humps = groupBy(states.keys(), (state) =>
    state === firstNear ||
    (state > firstNear && densities[state] < densities[state - 1] && densities[state] <= densities[state + 1])
      ? hump++
      : hump,
  );
  const merged = [...humps.values()].map((places) => {
    const own = places.map((state) => states[state]);
    const weight = sum(own.map((state) => state.weight));
    return { ...own[0], weight, mean: sum(own.map((state) => state.weight * Math.max(state.mean, FAR_OUT))) / weight };
  });
  return reweighted(
    merged.filter(({ weight }) => weight > 1e-6),
    zeros(STATES),
  );
}

/** The states' noise: 1, unless the equity tranche is quoted near independence or near perfect dependence. */
function* noiseFor(model: Misses, { product }: QuotedTranches): Steps<number> {
  const equity = product.contracts.findIndex(({ attach, detach }) => attach === 0 && detach < 0.5);
  if (equity < 0) return 1;
  if ((yield* model.sketched(statesOf(PRIOR, 2.5)))[equity] < 0) return 3;
  return (yield* model.sketched(statesOf(PRIOR, 0.4)))[equity] > 0 ? 0.3 : 1;
}

function canHold(payoffs: Payoffs): boolean {
  let found: EntropySolution = { weights: PRIOR, multipliers: payoffs.map(() => 0) };
  for (let slack = SLACK.first; slack > SLACK.last; slack *= QUICK.fall)
    found = leastEntropy({ prior: PRIOR, payoffs, slack }, found.multipliers);
  return payoffs.every((row) => Math.abs(dot(row, found.weights)) < 0.1 * NEARLY);
}

/** Quotes that no weights meet together, of which none can be spared. Early rounds are the most nearly linear. */
function conflictAmong(rounds: readonly Payoffs[], strains: readonly number[]): number[] {
  const payoffs = rounds.find((own) => !canHold(own)) ?? rounds.at(-1)!;
  let kept = [...strains.keys()].sort((a, b) => Math.abs(strains[a]) - Math.abs(strains[b]));
  for (const place of [...kept]) {
    const others = kept.filter((k) => k !== place);
    if (others.length > 0 && !canHold(others.map((k) => payoffs[k]))) kept = others;
  }
  return kept.sort((a, b) => a - b);
}

interface Approach {
  /** The last linear problem's solution, and the point that it was posed near. */
  readonly found: EntropySolution;
  readonly weights: readonly number[];
  readonly rounds: readonly Payoffs[];
}

/** The misses are nearly linear in the weights, so each round solves the linear problem, and goes part of the way. */
function* approach(model: Misses, emphasis: readonly number[], sigma: number, pace: Pace): Steps<Approach> {
  const rounds: Payoffs[] = [];
  let weights: readonly number[] = PRIOR;
  let found: EntropySolution = { weights: PRIOR, multipliers: zeros(emphasis.length) };
  for (let slack = SLACK.first; rounds.length < pace.rounds; slack *= pace.fall) {
    const here = weights;
    const sketched = yield* model.sketched(statesOf(here, sigma));
    const { misses } = yield* model.exact(statesOf(here, sigma));
    const nudged = MEANS.map((_, state) =>
      here.map((weight, other) => (1 - NUDGE) * weight + (other === state ? NUDGE : 0)),
    );
    const slopes = yield* model.slopes(
      sketched,
      nudged.map((own) => statesOf(own, sigma)),
    );
    rounds.push(slopes.map((row, k) => row.map((slope) => slope - dot(row, here) + misses[k])));
    const payoffs = rounds.at(-1)!.map((row, k) => row.map((payoff) => emphasis[k] * payoff));
    found = leastEntropy({ prior: PRIOR, payoffs, slack }, found.multipliers);
    weights = here.map((weight, state) => weight + pace.stride * (found.weights[state] - weight));
  }
  return { found, weights, rounds };
}

/** Where the tranches span the pool, the most senior follows nearly from the rest. Held as tightly, it can tear the weights. */
function emphasesFor({ underlying, product: { contracts } }: QuotedTranches, context: PricingContext): number[][] {
  const { most } = lossRange(underlying, context);
  const covered = sum(contracts.map(({ attach, detach }) => Math.max(Math.min(detach, most) - attach, 0)));
  const [loose, even] = [contracts.map(({ detach }) => (detach >= most ? 0.01 : 1)), contracts.map(() => 1)];
  return covered > 0.999 * most ? [loose, even] : [even];
}

/** The smoothest ways come first. */
export function* impliedCopula(request: QuotedTranches, context: PricingContext): Steps<ImpliedCopula> {
  const [rough, fine] = [SKETCH_DEGREES.rough, SKETCH_DEGREES.fine].map(
    (degree) => new Misses(request, context, degree),
  );
  const sigma = yield* noiseFor(rough, request);
  const byTilts = ({ found, rounds }: Approach): Steps<States | undefined> =>
    descend(rough, statesOf(found.weights, sigma), (own) => tilts(own, rounds.at(-1)!), 1);
  function* byHumps({ found }: Approach): Steps<States | undefined> {
    const humps = humpsOf(statesOf(found.weights, sigma));
    const milder = humps.with(0, { ...humps[0], mean: 0.7 * humps[0].mean, sigma: 1.5 * sigma });
    return (yield* descend(fine, humps, freeMoves, 3)) ?? (yield* descend(fine, milder, freeMoves, 3));
  }

  let quick!: Approach;
  for (const emphasis of emphasesFor(request, context)) {
    quick = yield* approach(rough, emphasis, sigma, QUICK);
    if (largestSize(quick.rounds.at(-1)!.map((row, k) => emphasis[k] * dot(row, quick.found.weights))) > HOPELESS)
      continue;
    let states = (yield* byTilts(quick)) ?? (isTorn(quick.found.weights) ? yield* byHumps(quick) : undefined);
    if (states) return { kind: "fit", states };
    yield 0.5;
    const patient = yield* approach(rough, emphasis, sigma, PATIENT);
    states =
      (yield* byTilts(patient)) ??
      (yield* descend(fine, statesOf(patient.weights, sigma), freeMoves, 3)) ??
      (yield* byHumps(patient));
    if (states) return { kind: "fit", states };
  }
  return { kind: "conflict", quotes: conflictAmong(quick.rounds, quick.found.multipliers) };
}
