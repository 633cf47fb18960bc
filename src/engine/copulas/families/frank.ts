import { integrate } from "../../math/kronrod";
import { logAdd, logOneMinusExp, logPolynomial } from "../../math/logarithms";
import type { Measure } from "../../math/measure";
import { findRoot } from "../../math/roots";
import { exponentialOfScore, normalCdf, normalQuantile } from "../../math/special";
import { archimedeanFamily } from "../archimedean/family";
import { type ArchimedeanGenerator, LARGEST_THETA, NEGLIGIBLE_DEPENDENCE, rowsByOrder } from "../archimedean/generator";
import type { Family } from "../family";
import { type LatentForm, separateNames } from "../latent-form";

/** A sum and an integral of anything this smooth differ by exp(−2π² × 1.4²), which is below rounding. */
const BLEND_WIDTH = 1.4;
const BLEND_REACH = 12;
const LOWEST_THETA = -500;

/** log |1 − exp(−x)|, for either sign. */
function logGap(x: number): number {
  return logOneMinusExp(Math.abs(x)) + Math.max(-x, 0);
}

/** log(−log(1 − z)) from log z, where z may be too small to hold. */
function logOfLog(logZ: number): number {
  return logZ < -37 ? logZ : Math.log(-logOneMinusExp(-logZ));
}

/**
 * P(V = k) = (1 − exp(−θ))ᵏ / kθ runs to about exp θ terms. The first stay atoms, and the rest blend smoothly
 * into a density, from where a payoff on this many names is smooth in k.
 */
function logFrailty(theta: number, names: number): Measure {
  const logDecay = logOfLog(-theta);
  const densityOfLog = (x: number): number => Math.exp(-Math.exp(x + logDecay)) / theta;
  const atoms = (count: number, share: (k: number) => number): Measure[number] => {
    const points = Array.from({ length: count }, (_, j) => Math.log(j + 1));
    return { kind: "atoms", points, weights: points.map((x, j) => (densityOfLog(x) * share(j + 1)) / (j + 1)) };
  };
  const blendAt = Math.ceil(BLEND_WIDTH * Math.sqrt(names)) + BLEND_REACH + 2;
  const end = Math.log(40) - logDecay;
  if (end < Math.log(blendAt + 150)) return [atoms(Math.ceil(Math.exp(end)), () => 1)];

  const blend = (k: number): number => normalCdf((k - blendAt) / BLEND_WIDTH);
  const breaks = [-1, -0.33, 0.33, 1].map((side) => Math.log(blendAt + side * BLEND_REACH));
  breaks.push(...[27, 9, 4, 2, 0].map((short) => end - short).filter((x) => x > breaks[3]));
  return [
    atoms(blendAt + BLEND_REACH, (k) => blend(2 * blendAt - k)),
    { kind: "rough", breaks, density: (x) => densityOfLog(x) * (x > breaks[3] ? 1 : blend(Math.exp(x))) },
  ];
}

/** Kemp's (1981) draw: given a uniform u, the frailty is geometric with the ratio 1 − exp(−θu). */
function drawLogFrailty(theta: number, scores: Float64Array): number {
  const logQuotient = Math.log(exponentialOfScore(scores[1])) - logOfLog(-theta * normalCdf(scores[0]));
  return logQuotient > 37 ? logQuotient : Math.log(1 + Math.floor(Math.exp(logQuotient)));
}

/** A negative θ has no frailty. The second name's uniform v inverts its distribution given the first's, u, at w. */
function opposedPair(theta: number): LatentForm {
  return {
    ...separateNames(2),
    ownScores: 2,
    scales: new Float64Array(2),
    adjust(scores, centres) {
      const [u, w] = [normalCdf(scores[0]), normalCdf(scores[1])];
      const v = Math.log1p((w * Math.expm1(-theta)) / (w + normalCdf(-scores[1]) * Math.exp(-theta * u))) / -theta;
      centres[0] = scores[0];
      centres[1] = normalQuantile(Math.min(v, 1));
    },
  };
}

/** log b[k], where θ |ψ⁽ᵈ⁾| = Σ b[k] wᵏ and w = z / (1 − z). Each differentiation adds positive terms only. */
const logDerivativeCoefficients = rowsByOrder({ order: 1, row: [-Infinity, 0] }, (previous) =>
  [...previous, -Infinity].map((same, k) =>
    k === 0 ? -Infinity : logAdd(same + Math.log(k), previous[k - 1] + Math.log(k - 1)),
  ),
);

/** ψ(t) = −log(1 − z) / θ, with z = (1 − exp(−θ)) exp(−t). A negative θ is a copula for two names only. */
function generator(theta: number): ArchimedeanGenerator | undefined {
  if (Math.abs(theta) < NEGLIGIBLE_DEPENDENCE) return undefined;
  const logSize = Math.log(Math.abs(theta));
  const logWhole = logGap(theta);
  const logOneMinusZ = (logArgument: number): number => {
    const t = Math.exp(logArgument);
    if (logWhole - t < -1) return Math.log1p(-Math.sign(theta) * Math.exp(logWhole - t));
    return logAdd(logArgument < -37 ? logArgument : logOneMinusExp(t), -theta - t);
  };
  return {
    value: (logArgument) => -logOneMinusZ(logArgument) / theta,
    logInverse(u) {
      const logRatio = logGap(theta * u) - logWhole;
      return logRatio < -1 ? Math.log(-logRatio) : logOfLog(-theta * u + logGap(theta * (1 - u)) - logWhole);
    },
    logInverseSlope: (u) => logSize - logGap(-theta * u),
    logDerivative(order) {
      const coefficients = logDerivativeCoefficients(order);
      return (logArgument) => {
        const logRest = logOneMinusZ(logArgument);
        const logW = logWhole - Math.exp(logArgument) - logRest;
        return (theta > 0 ? logPolynomial(coefficients, logW) : logW - (order - 1) * logRest) - logSize;
      };
    },
    logFrailty: (names) => logFrailty(theta, names),
    isRadiallySymmetric: theta < 0,
    frailtyDraw: { scores: 2, logarithm: (scores) => drawLogFrailty(theta, scores) },
  };
}

/** Kendall's tau, from Debye's function with its leading terms taken out. */
function tau(theta: number): number {
  const size = Math.abs(theta);
  if (size < 0.1) return theta / 9 - theta ** 3 / 900 + theta ** 5 / 52920 - theta ** 7 / 2721600;
  const breaks = [...[0, 5, 15, 45].filter((t) => t < size), size];
  return (4 / (theta * size)) * integrate((t) => t / Math.expm1(t) - 1 + t / 2, breaks);
}

const WITH_FRAILTY = archimedeanFamily({
  name: "frank",
  aliases: [],
  title: "Frank",
  summary: "Dependence in the middle of the distribution, with none in either tail.",
  theta: {
    help: "The strength of dependence: 0 is independence.",
    allowed: "a number from 0 to 10,000, or down to -500 for two names",
    allows: (theta) => theta >= LOWEST_THETA && theta <= LARGEST_THETA,
    problemAmong: (theta, names) =>
      theta < 0 && names > 2
        ? `a theta of ${theta} makes a copula for two names only, not ${names}. Write a theta of at least 0.`
        : undefined,
    typical: 3,
    search: [0, 100],
  },
  lowestTheta: (names) => (names > 2 ? 0 : LOWEST_THETA),
  effort: { price: 10, point: 1, tables: 0 },
  kendall: {
    tau,
    parameter(target) {
      const size = Math.abs(target);
      if (size === 0 || size >= 1) return size && target * Infinity;
      return Math.sign(target) * findRoot((theta) => tau(theta) - size, 0, 5 / (1 - size));
    },
  },
  tails: () => ({ lower: 0, upper: 0 }),
  generator,
});

export const FRANK: Family = {
  ...WITH_FRAILTY,
  factorForm: (copula, names) =>
    copula.parameters.theta > -NEGLIGIBLE_DEPENDENCE ? WITH_FRAILTY.factorForm(copula, names) : undefined,
  latentForm(copula, names) {
    if (copula.parameters.theta >= 0) return WITH_FRAILTY.latentForm(copula, names);
    return names === 2 ? opposedPair(copula.parameters.theta) : separateNames(names);
  },
};
