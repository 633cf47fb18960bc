import { integrate } from "../../math/kronrod";
import { NORMAL_LINK, studentLink } from "../../math/link";
import { type Measure, spreadingBreaks } from "../../math/measure";
import { remember } from "../../math/remember";
import { normalCdf } from "../../math/special";
import { student } from "../../math/student";
import { NORMAL, type Symmetric, fromLogTail } from "../../math/symmetric";
import { tabulate } from "../../math/tabulate";
import type { Parameters } from "../copula";
import { RHO } from "../elliptical";
import type { Family, ParameterRule } from "../family";
import { separateNames } from "../latent-form";
import { COMONOTONE_FORM } from "./comonotone";
import { GAUSSIAN } from "./gaussian";
import { INDEPENDENT_FORM } from "./independent";

/** One summand of the latent variable: `scale` × a standard t or, for an infinite ν, normal variable. */
export interface Summand {
  readonly law: Symmetric;
  readonly scale: number;
}

function summand(nu: number, variance: number): Summand {
  return { law: Number.isFinite(nu) ? student(nu) : NORMAL, scale: Math.sqrt(variance * (1 - 2 / nu)) };
}

/** ∫ (density of `over` at z) × g(x − z) dz, on panels that spread from z = 0 and from z = x. */
function convolve(over: Summand, other: Summand, g: (y: number) => number, x: number): number {
  const reach = Math.max(-over.law.quantile(1e-32) * over.scale, 100 * x);
  const around = (centre: number, { scale }: Summand): number[] =>
    spreadingBreaks(2 * scale, Math.max(2 * x, 8), 4).map((z) => centre + z);
  const far = spreadingBreaks(Math.max(4 * x, 12), reach, 8);
  const breaks = [...new Set([...around(0, over), ...around(x, other), ...far])].sort((a, b) => a - b);
  return integrate((z) => over.law.density(z / over.scale) * g((x - z) / other.scale), breaks) / over.scale;
}

/** This far out, one summand alone takes the sum there, to 12 digits, and a convolution starts to lose them. */
const LONE_SUMMAND = 1e7;

/** The two summands of a latent variable, and the law of their sum, which has no closed form. */
export const doubleT = remember((rho: number, nuFactor: number, nuNoise: number) => {
  const factor = summand(nuFactor, rho);
  const noise = summand(nuNoise, 1 - rho);
  const [narrow, wide] = factor.scale < noise.scale ? [factor, noise] : [noise, factor];
  const logOf = (value: number): number => Math.log(Math.max(value, Number.MIN_VALUE));
  const logDensity = tabulate(
    (stretch) => logOf(convolve(narrow, wide, wide.law.density, Math.sinh(stretch)) / wide.scale),
    [0, 1, 2, 3, 5, 10, 25],
  );
  const tail = (x: number): number =>
    x > LONE_SUMMAND
      ? factor.law.cdf(-x / factor.scale) + noise.law.cdf(-x / noise.scale)
      : convolve(narrow, wide, (y) => wide.law.cdf(-y), x);
  const sum: Symmetric = {
    ...fromLogTail((x) => logOf(tail(x))),
    density: (x) =>
      Math.abs(x) > LONE_SUMMAND
        ? factor.law.density(x / factor.scale) / factor.scale + noise.law.density(x / noise.scale) / noise.scale
        : Math.exp(logDensity(Math.asinh(Math.abs(x)))),
  };
  return { factor, noise, sum };
});

/** The degrees of freedom of the factor and of the noise. Infinity is normal. */
export function freedomsOf({ nu = Infinity, nu_factor = nu, nu_noise = nu }: Parameters): [number, number] {
  return [nu_factor, nu_noise];
}

const freedom = (key: string, help: string): ParameterRule => ({
  key,
  help,
  allowed: "a number above 2, so that the variance is finite",
  allows: (nu) => nu > 2,
  typical: 5,
  search: [2.1, 100],
});

/** Hull and White's (2004) model. */
export const DOUBLE_T: Family = {
  name: "double-t",
  aliases: ["double t", "double_t", "doublet"],
  title: "Double t",
  summary: "Fat tails in the market factor and in each name. It fits index tranches well with two parameters.",
  parameters: [
    { ...RHO, allowed: "a number from 0 to 1, such as 0.3 or 30%", allows: (rho) => rho >= 0 && rho <= 1 },
    {
      ...freedom("nu", "Degrees of freedom of both the factor and the noise."),
      aliases: ["df", "dof"],
      replacedBy: ["nu_factor", "nu_noise"],
    },
    { ...freedom("nu_factor", "Degrees of freedom of the factor alone."), optional: true },
    { ...freedom("nu_noise", "Degrees of freedom of the noise alone."), optional: true },
  ],
  tails(parameters) {
    const { rho } = parameters;
    const [nuFactor, nuNoise] = freedomsOf(parameters);
    // An extreme latent value comes from the summand with the heavier tail.
    const equal = 1 / (1 + ((1 - rho) / rho) ** (nuFactor / 2));
    const tail = rho === 0 || rho === 1 ? rho : nuFactor === nuNoise ? equal : Number(nuFactor < nuNoise);
    return { lower: tail, upper: tail };
  },
  factorForm(copula, names) {
    const { rho } = copula.parameters;
    const [nuFactor, nuNoise] = freedomsOf(copula.parameters);
    if (rho === 0) return INDEPENDENT_FORM;
    if (rho === 1) return COMONOTONE_FORM;
    if (Math.min(nuFactor, nuNoise) === Infinity) return GAUSSIAN.factorForm(copula, names);

    const { factor, noise, sum } = doubleT(rho, nuFactor, nuNoise);
    const breaks = spreadingBreaks(2, -factor.law.quantile(1e-18), 4);
    const measure: Measure = [{ kind: "rough", breaks, density: factor.law.density }];
    const link = Number.isFinite(nuNoise) ? studentLink(nuNoise) : NORMAL_LINK;
    const slopes = new Array<number>(names).fill(-factor.scale / noise.scale);
    return (probabilities) => {
      const thresholds = probabilities.map(sum.quantile);
      const offsets = thresholds.map((threshold) => threshold / noise.scale);
      const gains = (): number[] => thresholds.map((threshold) => 1 / (noise.scale * sum.density(threshold)));
      return { measure, link, terms: [{ share: 1, offsets, slopes, gains }] };
    };
  },
  latentForm(copula, names) {
    const { rho } = copula.parameters;
    const freedoms = freedomsOf(copula.parameters);
    if (rho === 0 || rho === 1 || Math.min(...freedoms) === Infinity) return GAUSSIAN.latentForm(copula, names);
    const { factor, noise, sum } = doubleT(rho, ...freedoms);
    const ofScore = (score: number): number => -Math.sign(score) * factor.law.quantile(normalCdf(-Math.abs(score)));
    return {
      ...separateNames(names, noise.law, sum),
      ownScores: 1,
      scales: new Float64Array(names).fill(noise.scale),
      adjust: (scores, centres) => void centres.fill(factor.scale * ofScore(scores[0])),
    };
  },
};
