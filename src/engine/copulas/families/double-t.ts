import { student } from "../../math/distributions/student";
import { type Summand, studentSum } from "../../math/distributions/student-sum";
import { NORMAL, type Symmetric } from "../../math/distributions/symmetric";
import { integrate } from "../../math/kronrod";
import { NORMAL_LINK, studentLink } from "../../math/link";
import { type Measure, spreadingBreaks } from "../../math/measure";
import { remember } from "../../math/remember";
import { normalCdf } from "../../math/special";
import type { Copula, Parameters } from "../copula";
import { parameterDependence } from "../dependence";
import { RHO } from "../elliptical/family";
import type { Family, ParameterRule } from "../family";
import { separateNames } from "../latent-form";
import { COMONOTONE_FORM } from "./comonotone";
import { GAUSSIAN } from "./gaussian";
import { INDEPENDENT_FORM } from "./independent";

function summand(nu: number, variance: number): Summand {
  return { nu, law: student(nu), scale: Math.sqrt(variance * (1 - 2 / nu)) };
}

/** The two summands of a latent variable, and the law of their sum. */
const doubleT = remember((rho: number, nuFactor: number, nuNoise: number) => {
  const [factor, noise] = [summand(nuFactor, rho), summand(nuNoise, 1 - rho)];
  return { factor, noise, sum: studentSum(factor, noise) };
});

/** The degrees of freedom of the factor and of the noise. Infinity is normal. */
function freedomsOf({ nu = Infinity, nu_factor = nu, nu_noise = nu }: Parameters): [number, number] {
  return [nu_factor, nu_noise];
}

/** Given the difference of the factors, the two differences are independent. By quadrature, to about 1e-10. */
function tau({ parameters }: Copula): number {
  const { rho } = parameters;
  if (rho === 0 || rho === 1) return rho;
  const differenceLaw = (nu: number): Symmetric => (nu === Infinity ? NORMAL : doubleT(0.5, nu, nu).sum);
  const [factor, noise] = freedomsOf(parameters).map(differenceLaw);
  const slope = Math.sqrt(rho / (1 - rho));
  const breaks = spreadingBreaks(0.1 / Math.max(1, slope), 1e6).filter((x) => x >= 0);
  return 2 * integrate((x) => factor.density(x) * (2 * noise.cdf(slope * x) - 1) ** 2, breaks);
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
  structure: undefined,
  estimator: undefined,
  kendall: undefined,
  effort: { price: 40, point: 500, tables: 50 },
  tau,
  tails(parameters) {
    const { rho } = parameters;
    const [nuFactor, nuNoise] = freedomsOf(parameters);
    // An extreme latent value comes from the summand with the heavier tail.
    const equal = 1 / (1 + ((1 - rho) / rho) ** (nuFactor / 2));
    const tail = rho === 0 || rho === 1 ? rho : nuFactor === nuNoise ? equal : Number(nuFactor < nuNoise);
    return { lower: tail, upper: tail };
  },
  dependence: (copula) => parameterDependence(copula, ["rho"]),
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
  jointLaw({ parameters }) {
    const { rho } = parameters;
    if (rho === 0 || rho === 1) return { kind: rho === 0 ? "independent" : "comonotone" };
    const { factor, noise, sum } = doubleT(rho, ...freedomsOf(parameters));
    const regimes = [{ share: 1, loading: factor.scale, scale: noise.scale }];
    return { kind: "linear-factor", factor: factor.law, noise: noise.law, latent: sum, regimes };
  },
};
