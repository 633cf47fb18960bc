import type { Copula } from "../copulas/copula";
import { generatorLevels, logArguments } from "../copulas/density-archimedean";
import {
  choleskyDistances,
  correlationRoot,
  latentOf,
  marginLogDensity,
  pointWeights,
} from "../copulas/density-elliptical";
import { mirrored, type Points, tailOfScore, valuesAt } from "../copulas/density-points";
import { familyOf } from "../copulas/families";
import type { ArchimedeanGenerator } from "../copulas/family";
import type { Steps } from "../steps";

const STEP = 1e-4;

/** With the latent x and its margin f, the slope is (−w R⁻¹x − (log f)′(x)) × φ(z)/f(x). */
function* ellipticalSlopes(copula: Copula, points: Points): Steps<Float64Array[]> {
  const nu = copula.parameters.nu ?? Infinity;
  const latent = latentOf(points, nu);
  const lower = correlationRoot(copula, points.columns.length);
  const distances = yield* choleskyDistances(latent.columns, lower);
  const weights = pointWeights(latent, distances);
  const solved = distances.whitened;
  for (let j = solved.length - 1; j >= 0; j--) {
    const column = (solved[j] = solved[j].map((x) => x / lower[j][j]));
    for (let k = 0; k < j; k++) {
      const [target, factor] = [solved[k], lower[j][k]];
      for (let row = 0; row < column.length; row++) target[row] -= factor * column[row];
    }
    yield;
  }
  const [logNormal, logMargin] = [marginLogDensity(Infinity), marginLogDensity(nu)];
  return latent.columns.map((column, j) =>
    column.map((x, row) => {
      const byMargin = (x * (1 + 1 / nu)) / (1 + (x * x) / nu);
      const stretch = Math.exp(logNormal(points.scores[points.columns[j][row]]) - logMargin(x));
      return (byMargin - weights[row] * solved[j][row]) * stretch;
    }),
  );
}

/** The chain rule through log Σ ψ⁻¹(uⱼ), with each link by central differences. */
function archimedeanSlopes(generator: ArchimedeanGenerator, points: Points): Float64Array[] {
  const [up, down] = [STEP, -STEP].map((step) => {
    const scores = points.scores.map((score) => score + step);
    return generatorLevels(generator, { scores, tails: scores.map(tailOfScore) });
  });
  const { logInverses } = generatorLevels(generator, points);
  const logSums = logArguments(points, logInverses);
  const logDerivative = generator.logDerivative(points.columns.length);
  const bySum = logSums.map((x) => (logDerivative(x + STEP) - logDerivative(x - STEP)) / (2 * STEP));
  return points.columns.map((column) =>
    valuesAt(column, logInverses).map((logInverse, row) => {
      const level = column[row];
      const throughSum =
        bySum[row] * Math.exp(logInverse - logSums[row]) * (up.logInverses[level] - down.logInverses[level]);
      return (throughSum + up.logSlopes[level] - down.logSlopes[level]) / (2 * STEP);
    }),
  );
}

/** ∂ log c / ∂z, for each series and row, where z is the normal score. */
export function* scoreSlopes(copula: Copula, given: Points): Steps<Float64Array[]> {
  const family = familyOf(copula.family);
  if (family.structure === "correlation") return yield* ellipticalSlopes(copula, given);
  const generator = family.generator?.(copula.parameters);
  if (!generator) return given.columns.map(({ length }) => new Float64Array(length));
  const slopes = archimedeanSlopes(generator, copula.survival ? mirrored(given) : given);
  return copula.survival ? slopes.map((column) => column.map((slope) => -slope)) : slopes;
}
