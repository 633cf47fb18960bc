import { FRAILTY_LINK, SURVIVAL_FRAILTY_LINK } from "../math/link";
import type { FactorForm } from "./factor-form";
import { INDEPENDENT_FORM } from "./families/independent";
import type { ArchimedeanGenerator } from "./family";
import { type LatentForm, type Law, type Noise, separateNames } from "./latent-form";

/** Nearer to independence than this, no result can tell the difference. */
export const NEGLIGIBLE_DEPENDENCE = 1e-14;
/** Kendall's tau is above 0.9996 here. Beyond, `comonotone` serves. */
export const LARGEST_THETA = 10_000;

/** Given the frailty V, a uniform is below u with probability exp(−V ψ⁻¹(u)) (Marshall and Olkin, 1988). */
export function frailtyForm(generator: ArchimedeanGenerator | undefined, survival: boolean, names: number): FactorForm {
  if (!generator) return INDEPENDENT_FORM;
  const measure = generator.logFrailty(names);
  const link = survival ? SURVIVAL_FRAILTY_LINK : FRAILTY_LINK;
  const slopes = new Array<number>(names).fill(1);
  return (probabilities) => {
    const uniforms = survival ? probabilities.map((probability) => 1 - probability) : probabilities;
    const offsets = uniforms.map((u) => generator.logInverse(u));
    const gains = (): number[] =>
      uniforms.map((u, i) => (survival ? 1 : -1) * Math.exp(generator.logInverseSlope(u) - offsets[i]));
    return { measure, link, terms: [{ share: 1, offsets, slopes, gains }] };
  };
}

/** The laws of −log E and of log E, for an exponential E. */
const FRAILTY_NOISE: Noise = {
  cdf: (y) => FRAILTY_LINK.value(-y),
  quantile: (p) => -Math.log(-Math.log(p)),
  density: (y) => Math.exp(FRAILTY_LINK.logSlope(-y)),
};
const SURVIVAL_NOISE: Noise = {
  cdf: SURVIVAL_FRAILTY_LINK.value,
  quantile: (p) => Math.log(-Math.log1p(-p)),
  density: (y) => Math.exp(FRAILTY_LINK.logSlope(y)),
};

/** A uniform is ψ(E / V), so the latent variable is log V − log E, or its negative for the survival copula. */
export function frailtyLatentForm(
  generator: ArchimedeanGenerator | undefined,
  survival: boolean,
  names: number,
): LatentForm {
  if (!generator) return separateNames(names);
  const { value, logInverse, frailtyDraw } = generator;
  const margin: Law = survival
    ? { cdf: (x) => 1 - value(x), quantile: (p) => logInverse(1 - p) }
    : { cdf: (x) => value(-x), quantile: (p) => -logInverse(p) };
  return {
    ...separateNames(names, survival ? SURVIVAL_NOISE : FRAILTY_NOISE, margin),
    ownScores: frailtyDraw.scores,
    adjust: (scores, centres) => void centres.fill((survival ? -1 : 1) * frailtyDraw.logarithm(scores)),
  };
}

/** The rows of a recurrence, by order. It goes on from the last row, as conditioning asks for each order in turn. */
export function rowsByOrder(
  first: { order: number; row: number[] },
  next: (previous: number[], order: number) => number[],
): (order: number) => number[] {
  let { order: reached, row } = first;
  return (order) => {
    if (order < reached) ({ order: reached, row } = first);
    while (reached < order) row = next(row, reached++);
    return row;
  };
}
