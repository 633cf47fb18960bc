import type { Measure } from "../math/measure";
import type { Copula, Parameters } from "./copula";
import type { FactorForm } from "./factor-form";
import type { LatentForm } from "./latent-form";

export interface ParameterRule {
  readonly key: string;
  readonly aliases?: readonly string[];
  readonly help: string;
  /** The values allowed, in words that follow "Write": `a number from 0 to 1`. */
  readonly allowed: string;
  allows(value: number): boolean;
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

/** C(u) = ψ(Σ ψ⁻¹(uᵢ)), where ψ is the Laplace transform of a frailty. In logarithms, so that nothing overflows. */
export interface ArchimedeanGenerator {
  /** ψ(exp(logArgument)). */
  value(logArgument: number): number;
  /** log ψ⁻¹(u). */
  logInverse(u: number): number;
  /** log |dψ⁻¹/du|. */
  logInverseSlope(u: number): number;
  /** The function log t ↦ log |ψ⁽ᵒʳᵈᵉʳ⁾(t)|, for an order of at least 1. */
  logDerivative(order: number): (logArgument: number) => number;
  /** The distribution of the frailty's logarithm, fine enough for this many names. */
  logFrailty(names: number): Measure;
  /** Draws the frailty's logarithm from the first `scores` of some standard normals. */
  readonly frailtyDraw: { readonly scores: number; logarithm(scores: Float64Array): number };
}

/** All that the product knows about one family. Only `factorForm` and `latentForm` heed `survival`. */
export interface Family {
  readonly name: string;
  readonly aliases: readonly string[];
  readonly title: string;
  /** One sentence on when to choose it. */
  readonly summary: string;
  readonly parameters: readonly ParameterRule[];
  /** What may stand in for parameters: `loadings` or `matrix` for `rho`, or a mixture's `states`. */
  readonly structure?: "correlation" | "states";
  /** Kendall's tau of a pair, and the parameter that it may be written for. Absent where there is no formula. */
  readonly kendall?: {
    readonly key: string;
    tau(parameter: number): number;
    parameter(tau: number): number;
  };
  tails?(parameters: Parameters): TailDependence;
  /** Only for Archimedean families; undefined at independence. */
  generator?(parameters: Parameters): ArchimedeanGenerator | undefined;
  /** Undefined where there is none: a full matrix, or negative dependence among many names. */
  factorForm(copula: Copula, names: number): FactorForm | undefined;
  /** How to draw it. */
  latentForm(copula: Copula, names: number): LatentForm;
}
