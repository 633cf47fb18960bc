import type { Copula } from "../copulas/copula";
import { archimedeanLogDensities } from "../copulas/density-archimedean";
import { mirrored } from "../copulas/density-points";
import { familyOf } from "../copulas/families";
import { DeskError } from "../errors";
import { sum } from "../math/matrix";
import { minimiseScalar, stepwise } from "../math/optimise";
import type { Steps } from "../steps";
import { meanOverPairs } from "./association";
import { IN_STEP, notConverged } from "./correlation";
import type { Estimate, FitSettings } from "./request";
import type { Sample } from "./sample";

const HIGHEST_TAU = 0.999;
const LOWEST_TAU = -0.99;

/** Clayton, Gumbel or Frank. The search is over Kendall's tau, which gives all of them one bounded scale. */
export function* fitArchimedean(model: Copula, sample: Sample, { method }: FitSettings): Steps<Estimate> {
  const family = familyOf(model.family);
  const thetaOf = family.kendall!.parameter;
  const points = model.survival ? mirrored(sample.points) : sample.points;
  const estimate = (theta: number): Estimate => ({
    copula: { ...model, parameters: { theta } },
    logLikelihood: sum(archimedeanLogDensities(family.generator!({ theta }), points)),
  });
  if ("theta" in model.parameters) return estimate(model.parameters.theta);
  if (method === "scores") {
    throw new DeskError(
      `option method: scores estimates correlations, and ${family.name} has none. Write mpl or kendall.`,
    );
  }

  const lowestTau = sample.labels.length === 2 && family.parameters[0].allows(thetaOf(LOWEST_TAU)) ? LOWEST_TAU : 0;
  if (method === "kendall") {
    const meanTheta = meanOverPairs(yield* sample.kendall(), (tau) =>
      thetaOf(Math.max(LOWEST_TAU, Math.min(HIGHEST_TAU, tau))),
    );
    return estimate(Math.max(meanTheta, thetaOf(lowestTau)));
  }
  const loss = stepwise((tau: number) => -estimate(thetaOf(tau)).logLikelihood);
  const { at } = yield* minimiseScalar(loss, [lowestTau, HIGHEST_TAU], 1e-8);
  if (at === HIGHEST_TAU || at === LOWEST_TAU) {
    throw notConverged(`${family.name}'s theta`, IN_STEP);
  }
  return estimate(thetaOf(at));
}
