import type { PricingContext } from "../../context";
import { type Copula, selectNames } from "../../copulas/copula";
import { checkHasDensity } from "../../copulas/density";
import { familyOf, jointLawOf } from "../../copulas/families";
import { INDEPENDENCE } from "../../copulas/families/independent";
import { asElliptical } from "../../copulas/joint-law";
import { Refusal } from "../../errors";
import { type Curve, defaultProbability, survivalProbability } from "../../market/curve";
import { memberQuotes } from "../../market/pool";
import { type Underlying, resolve } from "../../market/underlying";
import { insideUnitInterval } from "../../pricing/live-names";
import { byOneFactor } from "../../statistics/cdf/cdf";
import type { Steps } from "../../steps";
import { conditionByFactors } from "./by-factors";
import { conditionByLikelihoods, survivalGeneratorLikelihood } from "./by-likelihoods";
import { conditionByMatrix } from "./by-matrix";
import { tooUnlikely } from "./log-quadrature";
import {
  type ConditionalSurvival,
  type ContagionSampling,
  NOTHING_ASKED,
  type Observed,
  type Question,
} from "./question";

export interface ContagionRequest {
  readonly underlying: Underlying;
  readonly copula: Copula;
  /** Years from today. */
  readonly time: number;
  /** Years from `time`. */
  readonly horizon: number;
  /** For each name, when it defaulted: after today and by `time`. Undefined for the others. */
  readonly defaultTimes: readonly (number | undefined)[];
  readonly question: Question;
  readonly sampling: ContagionSampling;
}

/** A name that is alive, as far as the question asks. */
export interface Survivor {
  readonly label: string;
  readonly marginal: number;
  readonly hazard: number | undefined;
  /** The hazard's standard error, where it is simulated. */
  readonly error: number | undefined;
  readonly survival: number | undefined;
  /** Its hazard just after each survivor defaults. Undefined for itself, and for one that cannot default. */
  readonly jumps: readonly (number | undefined)[] | undefined;
}

export interface Contagion {
  readonly survivors: readonly Survivor[];
  readonly joint: number;
}

/** Below this chance of survival, a default probability has too few digits left to condition on. */
const LEAST_SURVIVAL = 1e-9;
/** Two times so early that jumps which have a limit at time 0 have reached it. */
const EARLY = [1e-7, 1e-9];
/** A simulated result with a larger relative standard error is withheld. */
const LARGEST_ERROR = 0.01;

interface Name {
  readonly label: string;
  readonly hazard: Curve;
  readonly defaultTime: number | undefined;
}

/** A hazard looks forward, so at a knot it is the next piece's. */
function rateAfter({ knots, rates }: Curve, time: number): number {
  return rates[knots.filter((knot) => knot <= time).length];
}

function checkPossible({ label, hazard, defaultTime }: Name, time: number): void {
  if (defaultTime !== undefined && defaultProbability(hazard, defaultTime) === 0) {
    throw new Refusal({
      argument: "defaults",
      label,
      problem: `${label} has no hazard up to its default. Give it one in the portfolio.`,
    });
  }
  if (survivalProbability(hazard, defaultTime ?? time) < LEAST_SURVIVAL) {
    throw new Refusal({
      argument: "time",
      label,
      problem:
        `${label} has less than one chance in a billion to last ${defaultTime ?? time} years. ` +
        "Choose an earlier time, or list its earlier default in defaults.",
    });
  }
}

function observe(names: readonly Name[], time: number, horizon: number): Observed {
  const by = (end: number): number[] =>
    names.map(({ hazard, defaultTime }) => insideUnitInterval(defaultProbability(hazard, defaultTime ?? end)));
  const survivors = [...names.keys()].filter((i) => names[i].defaultTime === undefined);
  return { probabilities: by(time), later: by(time + horizon), survivors };
}

function conditionOn(
  copula: Copula,
  observed: Observed,
  question: Question,
  sampling: ContagionSampling,
): Steps<ConditionalSurvival> {
  const names = observed.probabilities.length;
  const law = jointLawOf(copula, names);
  if (law.kind === "archimedean" && (copula.survival || law.generator.isRadiallySymmetric)) {
    return conditionByLikelihoods(survivalGeneratorLikelihood(law.generator, observed), observed, question);
  }
  const form = familyOf(copula.family).factorForm(byOneFactor(copula), names);
  if (form) return conditionByFactors(form, observed, question);
  return conditionByMatrix(asElliptical(law), observed, question, sampling);
}

/** With tail dependence or a Gaussian correlation, an earlier default is ever worse news, and there is no limit. */
function* jumpsToday(copula: Copula, names: readonly Name[], sampling: ContagionSampling): Steps<ConditionalSurvival> {
  const early = yield* conditionOn(copula, observe(names, EARLY[0], 0), "jumps", sampling);
  const earlier = yield* conditionOn(copula, observe(names, EARLY[1], 0), "jumps", sampling);
  const limits = earlier.jumps.flat();
  if (early.jumps.flat().every((unitHazard, k) => Math.abs(unitHazard - limits[k]) <= 1e-5 * Math.max(1, unitHazard)))
    return earlier;
  throw new Refusal({
    kind: "no-solution",
    argument: "time",
    problem: "under this copula the jumps grow without bound as the time nears 0. Choose a time above 0, such as 0.25.",
  });
}

function checkSound({ joint, unitHazards, survivals, jumps, errors }: ConditionalSurvival): void {
  if (![[joint], unitHazards, survivals, ...jumps].every((values) => values.every(Number.isFinite)))
    throw tooUnlikely();
  const error = Math.max(...errors);
  if (error <= LARGEST_ERROR) return;
  throw new Refusal({
    kind: "no-solution",
    argument: "copula",
    problem:
      `it has no factor form, and simulation leaves a standard error of ${Number((100 * error).toPrecision(2))}% ` +
      `of the result, where ${100 * LARGEST_ERROR}% is allowed.`,
    remedies: ["more-paths", "two-factors"],
  });
}

/** The survivors' hazards and chances, given who is alive and who defaulted when. */
export function* contagion(request: ContagionRequest, context: PricingContext): Steps<Contagion> {
  const { underlying, time, horizon, defaultTimes, question, sampling } = request;
  const { obligors } = resolve(underlying, context);
  const quotes = memberQuotes(underlying);
  // Today's quotes already reflect the defaults that came before today.
  const positions = [...obligors.keys()].filter((i) => !obligors[i].defaulted);
  const names = positions.map((i): Name => ({
    label: quotes[i].label,
    hazard: obligors[i].hazard,
    defaultTime: defaultTimes[i],
  }));
  const alive = names.filter(({ defaultTime }) => defaultTime === undefined);
  if (alive.length === 0) {
    throw new Refusal({ argument: "defaults", problem: "every name has defaulted. Leave at least one alive." });
  }
  for (const name of names) checkPossible(name, time);
  const copula = names.length > 1 ? selectNames(request.copula, positions) : INDEPENDENCE;
  checkHasDensity(copula, names.length);

  let conditional: ConditionalSurvival;
  if (time > 0 || question === "joint")
    conditional = yield* conditionOn(copula, observe(names, time, horizon), question, sampling);
  else if (question === "jumps") conditional = yield* jumpsToday(copula, names, sampling);
  else {
    const survivals = alive.map(({ hazard }) => survivalProbability(hazard, horizon));
    conditional = { ...NOTHING_ASKED, unitHazards: alive.map(() => 1), survivals };
  }
  checkSound(conditional);

  const marginals = alive.map(({ hazard }) => rateAfter(hazard, time));
  const survivors = alive.map(({ label, hazard }, i): Survivor => {
    const density = marginals[i] * survivalProbability(hazard, time);
    const isNamed = question === "names";
    return {
      label,
      marginal: marginals[i],
      hazard: isNamed ? conditional.unitHazards[i] * density : undefined,
      error:
        isNamed && conditional.errors[i] ? conditional.errors[i] * conditional.unitHazards[i] * density : undefined,
      survival: isNamed ? Math.min(conditional.survivals[i], 1) : undefined,
      jumps: conditional.jumps[i]?.map((unitHazard, j) =>
        i === j || marginals[j] === 0 ? undefined : unitHazard * density,
      ),
    };
  });
  return { survivors, joint: Math.min(conditional.joint, 1) };
}
