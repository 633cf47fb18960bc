import { logAdd } from "../../math/logarithms";
import { type CubePoints, sumsOver } from "../points";
import type { ArchimedeanGenerator } from "./generator";

/** Closer to 1 than this, u has too few digits left, and ψ⁻¹(u) is continued as the power of 1 − u that it nears. */
const NEAR_ONE = 2 ** -27;

/** log ψ⁻¹(u) and log |dψ⁻¹/du| at each level. */
export function generatorLevels(
  generator: ArchimedeanGenerator,
  { scores, tails }: Pick<CubePoints, "scores" | "tails">,
): { logInverses: Float64Array; logSlopes: Float64Array } {
  const logInverses = new Float64Array(scores.length);
  const logSlopes = new Float64Array(scores.length);
  for (let level = 0; level < scores.length; level++) {
    const u = scores[level] > 0 ? 1 - Math.max(tails[level], NEAR_ONE) : tails[level];
    logInverses[level] = generator.logInverse(u);
    logSlopes[level] = generator.logInverseSlope(u);
    if (scores[level] > 0 && tails[level] < NEAR_ONE) {
      const power = NEAR_ONE * Math.exp(logSlopes[level] - logInverses[level]);
      const logRatio = Math.log(tails[level] / NEAR_ONE);
      logInverses[level] += power * logRatio;
      logSlopes[level] += (power - 1) * logRatio;
    }
  }
  return { logInverses, logSlopes };
}

/** log Σ ψ⁻¹(uⱼ) for each point: by plain sums where they neither overflow nor underflow. */
export function logArguments(points: CubePoints, logInverses: Float64Array): Float64Array {
  return sumsOver(points, logInverses.map(Math.exp)).map((sum, row) =>
    sum > 1e-280 && sum < Infinity
      ? Math.log(sum)
      : points.columns.reduce((total, column) => logAdd(total, logInverses[column[row]]), -Infinity),
  );
}

/** log c(u) = log |ψ⁽ᵈ⁾(Σ ψ⁻¹(uⱼ))| + Σ log |dψ⁻¹/duⱼ|. */
export function archimedeanLogDensities(generator: ArchimedeanGenerator, points: CubePoints): Float64Array {
  const { logInverses, logSlopes } = generatorLevels(generator, points);
  const logDerivative = generator.logDerivative(points.columns.length);
  const slopeSums = sumsOver(points, logSlopes);
  return logArguments(points, logInverses).map((logArgument, row) => logDerivative(logArgument) + slopeSums[row]);
}
