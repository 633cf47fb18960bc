import { logAdd, logOneMinusExp } from "../../math/logarithms";
import { logGammaMeasure } from "../../math/measure";
import { logGammaOfScore } from "../../math/random-gamma";
import { LARGEST_THETA, NEGLIGIBLE_DEPENDENCE, frailtyForm, frailtyLatentForm } from "../archimedean";
import type { Parameters } from "../copula";
import type { ArchimedeanGenerator, Family } from "../family";

/** ψ(t) = (1 + θt)^(−1/θ), the transform of a gamma frailty with a mean of 1. */
function generator({ theta }: Parameters): ArchimedeanGenerator | undefined {
  if (theta < NEGLIGIBLE_DEPENDENCE) return undefined;
  const logTheta = Math.log(theta);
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
    frailtyDraw: { scores: 1, logarithm: (scores) => logGammaOfScore(1 / theta)(scores[0]) },
  };
}

export const CLAYTON: Family = {
  name: "clayton",
  aliases: [],
  title: "Clayton",
  summary: "Early defaults cluster, and late ones do not.",
  parameters: [
    {
      key: "theta",
      help: "The strength of dependence: 0 is independence.",
      allowed: "a number from 0 to 10,000",
      allows: (theta) => theta >= 0 && theta <= LARGEST_THETA,
      typical: 0.5,
      search: [0, 50],
    },
  ],
  kendall: { key: "theta", tau: (theta) => theta / (theta + 2), parameter: (tau) => (2 * tau) / (1 - tau) },
  tails: ({ theta }) => ({ lower: 2 ** (-1 / theta), upper: 0 }),
  generator,
  factorForm: ({ parameters, survival }, names) => frailtyForm(generator(parameters), survival, names),
  latentForm: ({ parameters, survival }, names) => frailtyLatentForm(generator(parameters), survival, names),
};
