import { logKanter, logStableMeasure } from "../../math/distributions/positive-stable";
import { logAdd, logPolynomial } from "../../math/logarithms";
import { exponentialOfScore, normalCdf } from "../../math/special";
import { archimedeanFamily } from "../archimedean/family";
import { type ArchimedeanGenerator, LARGEST_THETA, NEGLIGIBLE_DEPENDENCE, rowsByOrder } from "../archimedean/generator";

/** log a[k], where |ψ⁽ᵈ⁾(t)| = ψ(t) (θt)⁻ᵈ Σ a[k] t^(k/θ). Each differentiation adds positive terms only. */
function logDerivativeCoefficients(theta: number): (order: number) => number[] {
  return rowsByOrder({ order: 0, row: [0] }, (previous, d) =>
    [...previous, -Infinity].map((same, k) =>
      k === 0 ? -Infinity : logAdd(previous[k - 1], k > d ? same : same + Math.log(d * (theta - 1) + d - k)),
    ),
  );
}

/** ψ(t) = exp(−t^(1/θ)), the transform of a positive stable frailty. */
function generator(theta: number): ArchimedeanGenerator | undefined {
  if (theta - 1 < NEGLIGIBLE_DEPENDENCE) return undefined;
  const coefficientsOf = logDerivativeCoefficients(theta);
  return {
    value: (logArgument) => Math.exp(-Math.exp(logArgument / theta)),
    logInverse: (u) => theta * Math.log(-Math.log(u)),
    logInverseSlope: (u) => Math.log(theta / u) + (theta - 1) * Math.log(-Math.log(u)),
    logDerivative(order) {
      const coefficients = coefficientsOf(order).map((coefficient) => coefficient - order * Math.log(theta));
      return (logArgument) =>
        logPolynomial(coefficients, logArgument / theta) - Math.exp(logArgument / theta) - order * logArgument;
    },
    logFrailty: () => logStableMeasure(theta),
    frailtyDraw: {
      scores: 2,
      logarithm: (scores) =>
        (theta - 1) * (logKanter(theta, Math.PI * normalCdf(scores[0])) - Math.log(exponentialOfScore(scores[1]))),
    },
  };
}

export const GUMBEL = archimedeanFamily({
  name: "gumbel",
  aliases: ["gumbel-hougaard"],
  title: "Gumbel",
  summary: "Names survive together. Its survival copula clusters early defaults, more sharply than Clayton.",
  theta: {
    help: "The strength of dependence: 1 is independence.",
    allowed: "a number from 1 to 10,000",
    allows: (theta) => theta >= 1 && theta <= LARGEST_THETA,
    typical: 1.5,
    search: [1, 30],
  },
  lowestTheta: () => 1,
  effort: { price: 10, point: 1, tables: 0 },
  kendall: { tau: (theta) => 1 - 1 / theta, parameter: (tau) => 1 / (1 - tau) },
  tails: ({ theta }) => ({ lower: 0, upper: 2 - 2 ** (1 / theta) }),
  generator,
});
