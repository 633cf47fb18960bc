import { FRAILTY_LINK, SURVIVAL_FRAILTY_LINK } from "../../math/link";
import { roomOf } from "../dependence";
import type { FactorForm } from "../factor-form";
import { INDEPENDENT_FORM } from "../families/independent";
import type { Family, KendallScale, ParameterRule } from "../family";
import { type CommonMove, type LatentForm, type Law, type Noise, separateNames } from "../latent-form";
import { type ArchimedeanGenerator, type FrailtyDraw, LARGEST_THETA } from "./generator";

/** Given the frailty V, a uniform is below u with probability exp(−V ψ⁻¹(u)) (Marshall and Olkin, 1988). */
function frailtyForm(generator: ArchimedeanGenerator | undefined, survival: boolean, names: number): FactorForm {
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

function pathByPath({ scores: count, logarithm }: FrailtyDraw): CommonMove["write"] {
  const own = new Float64Array(count);
  return (scores, amounts) => {
    for (let path = 0; path < amounts.length; path++) {
      for (let k = 0; k < count; k++) own[k] = scores[k * amounts.length + path];
      amounts[path] = logarithm(own);
    }
  };
}

/** A uniform is ψ(E / V), so the latent variable is log V − log E, or its negative for the survival copula. */
function frailtyLatentForm(generator: ArchimedeanGenerator | undefined, survival: boolean, names: number): LatentForm {
  if (!generator) return separateNames(names);
  const { value, logInverse, frailtyDraw } = generator;
  const margin: Law = survival
    ? { cdf: (x) => 1 - value(x), quantile: (p) => logInverse(1 - p) }
    : { cdf: (x) => value(-x), quantile: (p) => -logInverse(p) };
  return {
    ...separateNames(names, survival ? SURVIVAL_NOISE : FRAILTY_NOISE, margin),
    ownScores: frailtyDraw.scores,
    commonMove: { kind: survival ? "subtract" : "add", write: frailtyDraw.logarithms ?? pathByPath(frailtyDraw) },
    adjust(scores, centres) {
      const centre = (survival ? -1 : 1) * frailtyDraw.logarithm(scores);
      for (let i = 0; i < names; i++) centres[i] = centre;
    },
  };
}

/** All that differs between the Archimedean families, each of which has the one parameter `theta`. */
interface ArchimedeanTraits extends Pick<Family, "name" | "aliases" | "title" | "summary" | "effort" | "tails"> {
  readonly theta: Omit<ParameterRule, "key">;
  /** The least θ that this many names can have. */
  lowestTheta(names: number): number;
  readonly kendall: Omit<KendallScale, "key">;
  /** Undefined at independence. */
  generator(theta: number): ArchimedeanGenerator | undefined;
}

export function archimedeanFamily({ theta, lowestTheta, kendall, generator, ...own }: ArchimedeanTraits): Family {
  return {
    ...own,
    parameters: [{ key: "theta", ...theta }],
    structure: undefined,
    estimator: "archimedean",
    kendall: { key: "theta", ...kendall },
    tau: ({ parameters }) => kendall.tau(parameters.theta),
    dependence(copula, names) {
      const [tau, lowest] = [kendall.tau(copula.parameters.theta), lowestTheta(names)];
      const thetaOf = (shift: number): number =>
        Math.min(Math.max(kendall.parameter(tau + shift), lowest), LARGEST_THETA);
      return {
        values: [tau],
        room: () => roomOf([tau], kendall.tau(lowest), kendall.tau(LARGEST_THETA)),
        moved: (shift) => ({ ...copula, parameters: { theta: thetaOf(shift) } }),
      };
    },
    factorForm: ({ parameters, survival }, names) => frailtyForm(generator(parameters.theta), survival, names),
    latentForm: ({ parameters, survival }, names) => frailtyLatentForm(generator(parameters.theta), survival, names),
    jointLaw({ parameters }) {
      const own = generator(parameters.theta);
      return own ? { kind: "archimedean", generator: own } : { kind: "independent" };
    },
  };
}
