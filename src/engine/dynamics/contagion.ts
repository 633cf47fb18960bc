import { type Copula, selectNames } from "../copulas/copula";
import { familyOf } from "../copulas/families";
import { DeskError } from "../errors";
import { type Curve, defaultProbability, survivalProbability } from "../market/curve";
import { buildMarket } from "../market/market";
import type { MarketQuotes } from "../market/quotes";
import { insideUnitInterval } from "../products/pool";
import { byOneFactor } from "../statistics/cdf";
import type { Steps } from "../steps";
import { checkHasDensity } from "./has-density";
import { tooUnlikely } from "./log-rules";
import { type ContagionSampling, NO_OUTLOOK, type Observed, type Outlook, type Question } from "./outlook";
import { outlookByFactors } from "./outlook-factors";
import { outlookByLikelihoods, survivalGeneratorLikelihood } from "./outlook-likelihoods";
import { outlookByMatrix } from "./outlook-matrix";

export interface ContagionRequest {
  readonly quotes: MarketQuotes;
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
    throw new DeskError(`defaults: ${label} has no hazard up to its default. Give it one in the portfolio.`);
  }
  if (survivalProbability(hazard, defaultTime ?? time) < LEAST_SURVIVAL) {
    throw new DeskError(
      `time: ${label} has less than one chance in a billion to last ${defaultTime ?? time} years. ` +
        "Write an earlier time, or list its earlier default in defaults.",
    );
  }
}

function observe(names: readonly Name[], time: number, horizon: number): Observed {
  const by = (end: number): number[] =>
    names.map(({ hazard, defaultTime }) => insideUnitInterval(defaultProbability(hazard, defaultTime ?? end)));
  const survivors = [...names.keys()].filter((i) => names[i].defaultTime === undefined);
  return { probabilities: by(time), later: by(time + horizon), survivors };
}

function outlookOf(
  copula: Copula,
  observed: Observed,
  question: Question,
  sampling: ContagionSampling,
): Steps<Outlook> {
  const family = familyOf(copula.family);
  // A negative θ has no frailty. It is Frank's copula of a pair, which is its own survival copula.
  const isOnSurvival = copula.survival || copula.parameters.theta < 0;
  const generator = isOnSurvival ? family.generator?.(copula.parameters) : undefined;
  if (generator) return outlookByLikelihoods(survivalGeneratorLikelihood(generator, observed), observed, question);
  const form = family.factorForm(byOneFactor(copula), observed.probabilities.length);
  return form ? outlookByFactors(form, observed, question) : outlookByMatrix(copula, observed, question, sampling);
}

/** With tail dependence or a Gaussian correlation, an earlier default is ever worse news, and there is no limit. */
function* jumpsToday(copula: Copula, names: readonly Name[], sampling: ContagionSampling): Steps<Outlook> {
  const early = yield* outlookOf(copula, observe(names, EARLY[0], 0), "jumps", sampling);
  const earlier = yield* outlookOf(copula, observe(names, EARLY[1], 0), "jumps", sampling);
  const limits = earlier.jumps.flat();
  if (early.jumps.flat().every((pace, k) => Math.abs(pace - limits[k]) <= 1e-5 * Math.max(1, pace))) return earlier;
  throw new DeskError(
    "time: under this copula the jumps grow without bound as the time nears 0. Write a time above 0, such as 0.25.",
    "no-solution",
  );
}

function checkSound({ joint, paces, survivals, jumps, errors }: Outlook): void {
  if (![[joint], paces, survivals, ...jumps].every((values) => values.every(Number.isFinite))) throw tooUnlikely();
  const error = Math.max(...errors);
  if (error <= LARGEST_ERROR) return;
  throw new DeskError(
    `copula: it has no factor form, and simulation leaves a standard error of ${Number((100 * error).toPrecision(2))}% ` +
      `of the result, where ${100 * LARGEST_ERROR}% is allowed. Write more paths=, or add factors=2.`,
    "no-solution",
  );
}

/** The survivors' hazards and chances, given who is alive and who defaulted when. */
export function* contagion(request: ContagionRequest): Steps<Contagion> {
  const { quotes, time, horizon, defaultTimes, question, sampling } = request;
  const { obligors } = buildMarket(quotes);
  // Today's quotes already reflect the defaults that came before today.
  const positions = [...obligors.keys()].filter((i) => !obligors[i].defaulted);
  const names = positions.map((i): Name => ({
    label: quotes.names[i].label,
    hazard: obligors[i].hazard,
    defaultTime: defaultTimes[i],
  }));
  const alive = names.filter(({ defaultTime }) => defaultTime === undefined);
  if (alive.length === 0) throw new DeskError("defaults: every name has defaulted. Leave at least one alive.");
  for (const name of names) checkPossible(name, time);
  const copula =
    names.length > 1
      ? selectNames(request.copula, positions)
      : { family: "independent", parameters: {}, survival: false };
  checkHasDensity(copula, names.length);

  let outlook: Outlook;
  if (time > 0 || question === "joint")
    outlook = yield* outlookOf(copula, observe(names, time, horizon), question, sampling);
  else if (question === "jumps") outlook = yield* jumpsToday(copula, names, sampling);
  else {
    const survivals = alive.map(({ hazard }) => survivalProbability(hazard, horizon));
    outlook = { ...NO_OUTLOOK, paces: alive.map(() => 1), survivals };
  }
  checkSound(outlook);

  const marginals = alive.map(({ hazard }) => rateAfter(hazard, time));
  const survivors = alive.map(({ label, hazard }, i): Survivor => {
    const density = marginals[i] * survivalProbability(hazard, time);
    const isNamed = question === "names";
    return {
      label,
      marginal: marginals[i],
      hazard: isNamed ? outlook.paces[i] * density : undefined,
      error: isNamed && outlook.errors[i] ? outlook.errors[i] * outlook.paces[i] * density : undefined,
      survival: isNamed ? Math.min(outlook.survivals[i], 1) : undefined,
      jumps: outlook.jumps[i]?.map((pace, j) => (i === j || marginals[j] === 0 ? undefined : pace * density)),
    };
  });
  return { survivors, joint: Math.min(outlook.joint, 1) };
}
