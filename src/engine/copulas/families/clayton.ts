import { CubicTable } from "../../math/cubic-table";
import { logGammaOfScore } from "../../math/distributions/gamma";
import { logAdd, logOneMinusExp } from "../../math/logarithms";
import { logGammaMeasure } from "../../math/measure";
import { archimedeanFamily } from "../archimedean/family";
import { type ArchimedeanGenerator, LARGEST_THETA, NEGLIGIBLE_DEPENDENCE } from "../archimedean/generator";

/** Between these, the frailty keeps its digits and does not underflow without its logarithm. */
const PLAIN_THETAS = [1e-6, 20];

const tabulateLogFrailty = (theta: number): CubicTable => new CubicTable(logGammaOfScore(1 / theta), -5, 5);

/** ψ(t) = (1 + θt)^(−1/θ), the transform of a gamma frailty with a mean of 1. */
function generator(theta: number): ArchimedeanGenerator | undefined {
  if (theta < NEGLIGIBLE_DEPENDENCE) return undefined;
  const logTheta = Math.log(theta);
  const isPlain = theta > PLAIN_THETAS[0] && theta <= PLAIN_THETAS[1];
  let logFrailties: CubicTable | undefined;
  return {
    value: (logArgument) => Math.exp(-logAdd(0, logTheta + logArgument) / theta),
    logInverse(u) {
      const power = -theta * Math.log(u);
      return power + logOneMinusExp(power) - logTheta;
    },
    logInverseSlope: (u) => -(theta + 1) * Math.log(u),
    logDerivative(order) {
      let logFactor = 0;
      for (let k = 1; k < order; k++) logFactor += Math.log1p(k * theta);
      return (logArgument) => logFactor - (1 / theta + order) * logAdd(0, logTheta + logArgument);
    },
    logFrailty: () => logGammaMeasure(1 / theta),
    // It is still gamma, and its shape and rate grow by what is known.
    frailtyGiven: isPlain
      ? (known, argument, random) => random.gamma(1 / theta + known) / (1 / theta + argument)
      : undefined,
    frailtyDraw: {
      scores: 1,
      logarithm: (scores) => (logFrailties ??= tabulateLogFrailty(theta)).at(scores[0]),
      logarithms: (scores, out) => (logFrailties ??= tabulateLogFrailty(theta)).writeAll(scores, out),
    },
  };
}

export const CLAYTON = archimedeanFamily({
  name: "clayton",
  aliases: [],
  title: "Clayton",
  summary: "Early defaults cluster, and late ones do not.",
  theta: {
    help: "The strength of dependence: 0 is independence.",
    allowed: "a number from 0 to 10,000",
    allows: (theta) => theta >= 0 && theta <= LARGEST_THETA,
    typical: 0.5,
    search: [0, 50],
  },
  lowestTheta: () => 0,
  effort: { price: 3, point: 1, tables: 0 },
  kendall: { tau: (theta) => theta / (theta + 2), parameter: (tau) => (2 * tau) / (1 - tau) },
  tails: ({ theta }) => ({ lower: 2 ** (-1 / theta), upper: 0 }),
  generator,
});
