import type { Copula } from "../copulas/copula";
import type { Family } from "../copulas/family";
import { type Steps, within } from "../steps";
import { countFreeParameters, estimateCopula, fittedFamilies } from "./estimate";
import { fitGivenMargins, fitJointly, fitMargins } from "./joint";
import { badData } from "./refusals";
import type { CopulaEstimate, CopulaFit, FitRequest, FitSettings, MarginParameters } from "./request";
import { observedPoints, sampleOf } from "./sample";

export const FEWEST_ROWS = 10;

type Estimator = (model: Copula) => Steps<CopulaEstimate & { readonly margins?: readonly MarginParameters[] }>;

function hasUnequalTails({ parameters, tails }: Family): boolean {
  const { lower, upper } = tails(Object.fromEntries(parameters.map(({ key, typical }) => [key, typical])));
  return lower !== upper;
}

/** The models among which `auto` chooses: each fitted family, and its survival copula where the tails differ. */
export function candidateModels({ method }: FitSettings): Copula[] {
  const families = fittedFamilies().filter(({ estimator }) => method !== "scores" || estimator === "elliptical");
  return [
    ...families.map(({ name }) => ({ family: name, parameters: {}, survival: false })),
    ...families.filter(hasUnequalTails).map(({ name }) => ({ family: name, parameters: {}, survival: true })),
  ];
}

/** Does the work that all models share: the ranks, or the margins. */
function* estimatorOf(request: FitRequest): Steps<Estimator> {
  const { observations, method } = request;
  const points = yield* observedPoints(observations);
  if (method !== "ifm" && method !== "mle") {
    const sample = sampleOf(observations.labels, points);
    return (model) => estimateCopula(model, sample, request);
  }
  const margins = yield* fitMargins(request);
  return (model) => (method === "ifm" ? fitGivenMargins : fitJointly)(model, margins, request);
}

/** Fits each model to the request's observations, in place of the request's own. The fits are in the same order. */
export function* fitModels(request: FitRequest, models: readonly Copula[]): Steps<CopulaFit[]> {
  const { series } = request.observations;
  const rows = series[0].length;
  if (series.length < 2) throw badData("found one series, and a copula joins two or more. Select a column for each.");
  if (rows < FEWEST_ROWS)
    throw badData(`${rows} rows of observations are too few. A fit needs at least ${FEWEST_ROWS}.`);
  const shared = request.method === "ifm" ? 0.7 : request.method === "mle" ? 0.1 : 0;
  const estimator = yield* within(estimatorOf(request), 0, shared);
  const doneBefore = (k: number): number => shared + ((1 - shared) * k) / models.length;
  const fits: CopulaFit[] = [];
  for (const [k, model] of models.entries()) {
    const { copula, logLikelihood, margins } = yield* within(estimator(model), doneBefore(k), doneBefore(k + 1));
    const ofMargins = margins ? margins.length * Object.keys(margins[0]).length : 0;
    const freeParameters = countFreeParameters(model, series.length, request) + ofMargins;
    const aic = 2 * freeParameters - 2 * logLikelihood;
    const bic = Math.log(rows) * freeParameters - 2 * logLikelihood;
    fits.push({ copula, logLikelihood, margins, freeParameters, rows, aic, bic });
  }
  return fits;
}

/** The one entry to the estimators: the request's model with what it leaves out fitted, or else the lowest AIC. */
export function* fitCopula(request: FitRequest): Steps<CopulaFit> {
  const fits = yield* fitModels(request, request.model ? [request.model] : candidateModels(request));
  return fits.reduce((best, fit) => (fit.aic < best.aic ? fit : best));
}
