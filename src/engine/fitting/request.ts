import type { Copula } from "../copulas/copula";

export const STRUCTURES = ["full", "exchangeable", "factor"] as const;
export const METHODS = ["mpl", "kendall", "scores", "ifm", "mle"] as const;
export const MARGIN_FAMILIES = ["normal", "t", "stable"] as const;

export type Structure = (typeof STRUCTURES)[number];
export type FitMethod = (typeof METHODS)[number];
export type MarginFamily = (typeof MARGIN_FAMILIES)[number];

/** Observations of several series, with no gaps. A low value is in the default tail. */
export interface Observations {
  /** For messages. */
  readonly labels: readonly string[];
  readonly series: readonly Float64Array[];
  /** The values are uniforms, to be used as given instead of their ranks. */
  readonly uniform: boolean;
}

export interface FitSettings {
  /** Of a Gaussian or t copula's correlations. The other families have one parameter. */
  readonly structure: Structure;
  /** For the `factor` structure, the series that is the factor. Otherwise it is hidden. */
  readonly factor?: number | undefined;
  readonly method: FitMethod;
  /** Used by `ifm` and `mle` only. */
  readonly margins: MarginFamily;
}

export interface FitRequest extends FitSettings {
  readonly observations: Observations;
  /** The parameters that it leaves out are fitted. Without one, the best of `candidateModels` is chosen. */
  readonly model: Copula | undefined;
}

/** A series' own distribution, by the names that its family gives its parameters. */
export type MarginParameters = Readonly<Record<string, number>>;

/** A copula and its likelihood. */
export interface CopulaEstimate {
  readonly copula: Copula;
  readonly logLikelihood: number;
}

/** With `ifm` and `mle`, the likelihood and the criteria are those of the copula and its margins together. */
export interface CopulaFit extends CopulaEstimate {
  /** How many parameters were estimated. */
  readonly freeParameters: number;
  readonly rows: number;
  readonly aic: number;
  readonly bic: number;
  /** For `ifm` and `mle`. */
  readonly margins: readonly MarginParameters[] | undefined;
}
