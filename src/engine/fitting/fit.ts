import type { Copula } from "../copulas/copula";
import { DeskError } from "../errors";
import { type Steps, within } from "../steps";
import { countFreeParameters, estimateCopula } from "./estimate";
import { fitGivenMargins, fitJointly, fitMargins } from "./joint";
import type { Estimate, Fit, FitRequest, FitSettings, MarginParameters } from "./request";
import { observedPoints, sampleOf } from "./sample";

export const FEWEST_ROWS = 10;

type Estimator = (model: Copula) => Steps<Estimate & { readonly margins?: readonly MarginParameters[] }>;

/** The models among which `auto` chooses. */
export function candidateModels({ method }: FitSettings): Copula[] {
  const model = (family: string, survival = false): Copula => ({ family, parameters: {}, survival });
  const elliptical = [model("gaussian"), model("t")];
  if (method === "scores") return elliptical;
  return [
    ...elliptical,
    model("clayton"),
    model("gumbel"),
    model("frank"),
    model("clayton", true),
    model("gumbel", true),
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
export function* fitModels(request: FitRequest, models: readonly Copula[]): Steps<Fit[]> {
  const { series } = request.observations;
  const rows = series[0].length;
  if (series.length < 2) {
    throw new DeskError("data: found one series, and a copula joins two or more. Select a column for each.");
  }
  if (rows < FEWEST_ROWS) {
    throw new DeskError(`data: ${rows} rows of observations are too few. A fit needs at least ${FEWEST_ROWS}.`);
  }
  const shared = request.method === "ifm" ? 0.7 : request.method === "mle" ? 0.1 : 0;
  const estimator = yield* within(estimatorOf(request), 0, shared);
  const doneBefore = (k: number): number => shared + ((1 - shared) * k) / models.length;
  const fits: Fit[] = [];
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
export function* fitCopula(request: FitRequest): Steps<Fit> {
  const fits = yield* fitModels(request, request.model ? [request.model] : candidateModels(request));
  return fits.reduce((best, fit) => (fit.aic < best.aic ? fit : best));
}
