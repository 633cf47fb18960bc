import { Refusal } from "../errors";
import type { Symmetric } from "../math/distributions/symmetric";
import type { ArchimedeanGenerator } from "./archimedean/generator";
import type { Correlations, MixtureState } from "./copula";

/** The latent variables are a t vector, or a normal one where ν is infinite. */
export interface EllipticalLaw {
  readonly kind: "elliptical";
  readonly nu: number;
  readonly correlations: Correlations;
}

/** With this chance, a latent variable is loading × factor + scale × noise. */
export interface Regime {
  readonly share: number;
  readonly loading: number;
  readonly scale: number;
}

/** One factor for all names. Each has a noise and a regime of its own, and the law `latent` in all. */
export interface LinearFactorLaw {
  readonly kind: "linear-factor";
  readonly factor: Symmetric;
  readonly noise: Symmetric;
  readonly latent: Symmetric;
  readonly regimes: readonly Regime[];
}

/** A copula by its mathematical form, on which the methods of statistics depend. Many families may share a form. */
export type JointLaw =
  | { readonly kind: "independent" | "comonotone" }
  | EllipticalLaw
  | { readonly kind: "archimedean"; readonly generator: ArchimedeanGenerator }
  | LinearFactorLaw
  /** A list of states for each name. */
  | { readonly kind: "mixture"; readonly states: readonly (readonly MixtureState[])[] };

export function gaussianLaw(rho: number): EllipticalLaw {
  return { kind: "elliptical", nu: Infinity, correlations: { parameters: { rho } } };
}

/** For a copula that has neither a factor form nor a closed form. */
export function asElliptical(law: JointLaw): EllipticalLaw {
  if (law.kind !== "elliptical") throw new RangeError(`A law of the kind ${law.kind} needs a factor form.`);
  return law;
}

export function noDensity(): Refusal {
  return new Refusal({
    argument: "copula",
    problem:
      "it ties names together exactly, as a correlation of 1 or a singular matrix does, so it has no density. " +
      "Choose a copula that leaves each name some risk of its own.",
  });
}
