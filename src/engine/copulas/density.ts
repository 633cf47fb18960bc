import { DeskError } from "../errors";
import type { Steps } from "../steps";
import type { Copula } from "./copula";
import { archimedeanLogDensities } from "./density-archimedean";
import { distancesOf, ellipticalLogDensities, latentOf } from "./density-elliptical";
import { factorDensity } from "./density-factor";
import { mirrored, type Points } from "./density-points";
import { familyOf } from "./families";

/** The logarithm of a copula's density at each point. A copula that has none is an error. */
export function* logDensities(copula: Copula, given: Points): Steps<Float64Array> {
  const family = familyOf(copula.family);
  const points = copula.survival ? mirrored(given) : given;
  if (family.generator) return archimedeanLogDensities(family.generator(copula.parameters), points);
  if (family.structure === "correlation") {
    const latent = latentOf(points, copula.parameters.nu ?? Infinity);
    return ellipticalLogDensities(latent, yield* distancesOf(copula, latent.columns));
  }

  const logDensity = factorDensity(copula);
  if (!logDensity) throw new DeskError(`copula: ${family.name} has no density. Choose another family.`);
  const { scores, tails, columns } = points;
  const uniforms = tails.map((tail, level) => (scores[level] > 0 ? 1 - Math.max(tail, Number.EPSILON / 2) : tail));
  const values = new Float64Array(columns[0].length);
  for (let row = 0; row < values.length; row++) {
    values[row] = logDensity(columns.map((column) => uniforms[column[row]]));
    yield row / values.length;
  }
  return values;
}
