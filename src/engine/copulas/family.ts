import type { Copula, Parameters } from "./copula";
import type { Dependence } from "./dependence";
import type { FactorForm } from "./factor-form";
import type { JointLaw } from "./joint-law";
import type { LatentForm } from "./latent-form";

export interface ParameterRule {
  readonly key: string;
  readonly aliases?: readonly string[];
  readonly help: string;
  /** The values allowed, in words that follow "Write": `a number from 0 to 1`. */
  readonly allowed: string;
  allows(value: number): boolean;
  /** Why this many names cannot have an allowed value, and what to write: negative dependence has little room. */
  problemAmong?(value: number, names: number): string | undefined;
  /** Where the pane starts. */
  readonly typical: number;
  /** The interval that a slider covers and a solver searches. */
  readonly search: readonly [number, number];
  /** May be left out. */
  readonly optional?: true;
  /** Keys that stand in for this one: with any of them it is not needed, and must not be given. */
  readonly replacedBy?: readonly string[];
}

export interface TailDependence {
  readonly lower: number;
  readonly upper: number;
}

/** Kendall's tau as a function of one parameter, in whose place it may then be written. */
export interface KendallScale {
  readonly key: string;
  tau(parameter: number): number;
  parameter(tau: number): number;
}

/** Rough costs, by which work goes to a worker or stays in place. They change no result. */
export interface Effort {
  /** Of a price by quadrature, as a multiple of the Gaussian copula's. */
  readonly price: number;
  /** Of a density or a conditional law at one point, likewise. */
  readonly point: number;
  /** The milliseconds that its tables take. */
  readonly tables: number;
}

/**
 * All that differs between families. Nothing else asks for a family's name, and no member is optional, so the compiler
 * refuses a family that leaves a question open. Only `factorForm` and `latentForm` heed `survival`.
 */
export interface Family {
  readonly name: string;
  readonly aliases: readonly string[];
  readonly title: string;
  /** One sentence on when to choose it. */
  readonly summary: string;
  readonly parameters: readonly ParameterRule[];
  /** What it may take for each name: `loadings` or `matrix` in place of `rho`, a mixture's `states`, or `sectors`. */
  readonly structure: "correlation" | "states" | "sectors" | undefined;
  /** How a history supplies the parameters that are left out. Undefined where it is not fitted. */
  readonly estimator: "elliptical" | "archimedean" | "no-parameters" | undefined;
  readonly kendall: KendallScale | undefined;
  readonly effort: Effort;
  /** Kendall's E[sign(X − X′) sign(Y − Y′)] over two draws of a pair. Undefined where the pairs may differ. */
  tau(copula: Copula): number | undefined;
  tails(parameters: Parameters): TailDependence;
  /** What `Correlation01` and a stress of correlation move. Undefined where there is nothing to move. */
  dependence(copula: Copula, names: number): Dependence | undefined;
  /** For quadrature. Undefined where there is none: a full matrix, or negative dependence among many names. */
  factorForm(copula: Copula, names: number): FactorForm | undefined;
  /** For simulation. */
  latentForm(copula: Copula, names: number): LatentForm;
  /** For densities, conditional laws and the distribution function. */
  jointLaw(copula: Copula, names: number): JointLaw;
}
