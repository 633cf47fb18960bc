import { noDensity } from "../copulas/conditional-laws";
import { type Copula, selectNames } from "../copulas/copula";
import { correlationRoot } from "../copulas/density-elliptical";
import { familyOf } from "../copulas/families";
import { dot } from "../math/matrix";

/** A default is an event of no probability, so only a copula with a density can be conditioned on one. */
export function checkHasDensity(copula: Copula, names: number): void {
  if (names < 2) return;
  const { matrix, loadings, parameters } = copula;
  const { rho, rho1, rho2, p } = parameters;
  const isTied = rho === 1 || (rho1 === 1 && p > 0) || (rho2 === 1 && p < 1) || 1 + (names - 1) * rho < 1e-12;
  if (isTied || familyOf(copula.family).name === "comonotone") throw noDensity();
  if (matrix) correlationRoot(copula, names);
  if (!loadings) return;
  const noiseless = [...loadings.keys()].filter((name) => dot(loadings[name], loadings[name]) > 1 - 1e-12);
  if (noiseless.length > 1) correlationRoot(selectNames(copula, noiseless), noiseless.length);
}
