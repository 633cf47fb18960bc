import { loadingDependence, matrixDependence, parameterDependence } from "../dependence";
import type { Family, KendallScale, ParameterRule } from "../family";

const lowestRho = (names: number): number => -1 / Math.max(names - 1, 1);

export const RHO: ParameterRule = {
  key: "rho",
  aliases: ["correlation", "corr"],
  help: "The correlation of every pair of names.",
  allowed: "a number from -1 to 1, such as 0.3 or 30%",
  allows: (rho) => Math.abs(rho) <= 1,
  problemAmong: (rho, names) =>
    rho < lowestRho(names)
      ? `${names} names cannot all have a correlation of ${rho} with each other. ` +
        `Write a rho of at least ${Math.ceil(lowestRho(names) * 1e6) / 1e6}.`
      : undefined,
  typical: 0.3,
  search: [0, 0.999],
};

export const ELLIPTICAL_KENDALL: KendallScale = {
  key: "rho",
  tau: (rho) => (2 / Math.PI) * Math.asin(rho),
  parameter: (tau) => Math.sin((Math.PI / 2) * tau),
};

/** What the Gaussian and t families have in common. */
export const ELLIPTICAL: Pick<Family, "structure" | "estimator" | "kendall" | "tau" | "dependence"> = {
  structure: "correlation",
  estimator: "elliptical",
  kendall: ELLIPTICAL_KENDALL,
  tau: ({ parameters }) => ("rho" in parameters ? ELLIPTICAL_KENDALL.tau(parameters.rho) : undefined),
  dependence(copula, names) {
    const { matrix, loadings } = copula;
    if (matrix) return matrix.length > 1 ? matrixDependence(copula, matrix) : undefined;
    if (!loadings) return parameterDependence(copula, ["rho"], lowestRho(names));
    return loadings[0].length === 1 ? loadingDependence(copula, loadings.flat()) : undefined;
  },
};
