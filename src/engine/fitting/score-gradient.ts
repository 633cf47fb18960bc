import { generatorLevels, logArguments } from "../copulas/archimedean/density";
import type { ArchimedeanGenerator } from "../copulas/archimedean/generator";
import type { Copula } from "../copulas/copula";
import { choleskyDistances, correlationRoot, latentOf, pointWeights } from "../copulas/elliptical/density";
import { jointLawOf } from "../copulas/families";
import type { EllipticalLaw } from "../copulas/joint-law";
import { type CubePoints, mirrored, tailOfScore, valuesAt } from "../copulas/points";
import { student } from "../math/distributions/student";
import { logNormalDensity } from "../math/special";
import type { Steps } from "../steps";

const STEP = 1e-4;

/** With the latent x and its margin f, the slope is (−w R⁻¹x − (log f)′(x)) × φ(z)/f(x). */
function* ellipticalGradient({ nu, correlations }: EllipticalLaw, points: CubePoints): Steps<Float64Array[]> {
  const latent = latentOf(points, nu);
  const lower = correlationRoot(correlations, points.columns.length);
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
  const logMargin = student(nu).logDensity;
  return latent.columns.map((column, j) =>
    column.map((x, row) => {
      const byMargin = (x * (1 + 1 / nu)) / (1 + (x * x) / nu);
      const stretch = Math.exp(logNormalDensity(points.scores[points.columns[j][row]]) - logMargin(x));
      return (byMargin - weights[row] * solved[j][row]) * stretch;
    }),
  );
}

/** The chain rule through log Σ ψ⁻¹(uⱼ), with each link by central differences. */
function archimedeanGradient(generator: ArchimedeanGenerator, points: CubePoints): Float64Array[] {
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
export function* scoreGradient(copula: Copula, given: CubePoints): Steps<Float64Array[]> {
  const law = jointLawOf(copula, given.columns.length);
  if (law.kind === "elliptical") return yield* ellipticalGradient(law, given);
  if (law.kind === "independent") return given.columns.map(({ length }) => new Float64Array(length));
  if (law.kind !== "archimedean") throw new RangeError(`No estimator takes a law of the kind ${law.kind}.`);
  const gradient = archimedeanGradient(law.generator, copula.survival ? mirrored(given) : given);
  return copula.survival ? gradient.map((column) => column.map((slope) => -slope)) : gradient;
}
