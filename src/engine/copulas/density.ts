import { dot } from "../math/matrix";
import type { Steps } from "../steps";
import { archimedeanLogDensities } from "./archimedean/density";
import type { Copula } from "./copula";
import { correlationRoot, distancesOf, ellipticalLogDensities, latentOf } from "./elliptical/density";
import { jointLawOf } from "./families";
import { noDensity } from "./joint-law";
import { linearFactorDensity, mixtureDensity, type PointDensity } from "./one-factor/density";
import { type CubePoints, mirrored } from "./points";

function* pointByPoint(logDensity: PointDensity, { scores, tails, columns }: CubePoints): Steps<Float64Array> {
  const uniforms = tails.map((tail, level) => (scores[level] > 0 ? 1 - Math.max(tail, Number.EPSILON / 2) : tail));
  const values = new Float64Array(columns[0].length);
  for (let row = 0; row < values.length; row++) {
    values[row] = logDensity(columns.map((column) => uniforms[column[row]]));
    yield row / values.length;
  }
  return values;
}

/** The logarithm of a copula's density at each point. A copula that has none is an error. */
export function* logDensities(copula: Copula, given: CubePoints): Steps<Float64Array> {
  const law = jointLawOf(copula, given.columns.length);
  const points = copula.survival ? mirrored(given) : given;
  switch (law.kind) {
    case "independent":
      return new Float64Array(points.columns[0].length);
    case "comonotone":
      throw noDensity();
    case "elliptical": {
      const latent = latentOf(points, law.nu);
      return ellipticalLogDensities(latent, yield* distancesOf(law.correlations, latent.columns));
    }
    case "archimedean":
      return archimedeanLogDensities(law.generator, points);
    case "linear-factor":
      return yield* pointByPoint(linearFactorDensity(law), points);
    case "mixture":
      return yield* pointByPoint(mixtureDensity(law.states), points);
  }
}

/** A default is an event of no probability, so only a copula with a density can be conditioned on one. */
export function checkHasDensity(copula: Copula, names: number): void {
  if (names < 2) return;
  const law = jointLawOf(copula, names);
  if (law.kind === "comonotone") throw noDensity();
  if (law.kind === "linear-factor" && law.regimes.some(({ scale }) => scale === 0)) throw noDensity();
  if (law.kind !== "elliptical") return;
  const { matrix, loadings = [], parameters } = law.correlations;
  if (parameters.rho === 1 || 1 + (names - 1) * parameters.rho < 1e-12) throw noDensity();
  if (matrix) correlationRoot(law.correlations, names);
  const noiseless = loadings.filter((row) => dot(row, row) > 1 - 1e-12);
  if (noiseless.length > 1) correlationRoot({ parameters, loadings: noiseless }, noiseless.length);
}
