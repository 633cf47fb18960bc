import type { Copula } from "../copulas/copula";
import { logDensities } from "../copulas/density";
import { familyOf } from "../copulas/families";
import { Refusal } from "../errors";
import { sum } from "../math/lists";
import { minimiseScalar } from "../math/optimise";
import type { Steps } from "../steps";
import { meanOverPairs } from "./association";
import { inStep } from "./refusals";
import type { CopulaEstimate, FitSettings } from "./request";
import type { FitSample } from "./sample";

const HIGHEST_TAU = 0.999;
const LOWEST_TAU = -0.99;

/** The search is over Kendall's tau, which gives all the families one bounded scale. */
export function* fitArchimedean(model: Copula, sample: FitSample, { method }: FitSettings): Steps<CopulaEstimate> {
  const family = familyOf(model.family);
  const thetaOf = family.kendall!.parameter;
  function* estimate(theta: number): Steps<CopulaEstimate> {
    const copula = { ...model, parameters: { theta } };
    return { copula, logLikelihood: sum(yield* logDensities(copula, sample.points)) };
  }
  if ("theta" in model.parameters) return yield* estimate(model.parameters.theta);
  if (method === "scores") {
    const problem = `normal scores estimate correlations, and ${family.name} has none.`;
    throw new Refusal({ argument: "method", problem, remedies: ["likelihood-or-kendall"] });
  }

  const lowestTau = sample.labels.length === 2 && family.parameters[0].allows(thetaOf(LOWEST_TAU)) ? LOWEST_TAU : 0;
  if (method === "kendall") {
    const meanTheta = meanOverPairs(yield* sample.kendall(), (tau) =>
      thetaOf(Math.max(LOWEST_TAU, Math.min(HIGHEST_TAU, tau))),
    );
    return yield* estimate(Math.max(meanTheta, thetaOf(lowestTau)));
  }
  function* loss(tau: number): Steps<number> {
    yield;
    return -(yield* estimate(thetaOf(tau))).logLikelihood;
  }
  const { at } = yield* minimiseScalar(loss, [lowestTau, HIGHEST_TAU], 1e-8);
  if (at === HIGHEST_TAU || at === LOWEST_TAU) throw inStep(`${family.name}'s theta`);
  return yield* estimate(thetaOf(at));
}
