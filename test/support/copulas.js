export const copulaOf = (family, parameters = {}, rest = {}) => ({ family, parameters, survival: false, ...rest });

const matrix = [
  [1, 0.6, -0.2],
  [0.6, 1, 0.3],
  [-0.2, 0.3, 1],
];
const loadings = [
  [0.7, 0.2],
  [0.5, -0.4],
  [0.3, 0.6],
];
const statesOf = (shift) => [
  { weight: 0.2, mean: -1 - shift, sigma: 1.5 },
  { weight: 0.8, mean: 0.3, sigma: 0.8 + shift },
];

/** Copulas of three names, in every form that has a density. */
export const COPULAS = {
  "a Gaussian copula": copulaOf("gaussian", { rho: 0.5 }),
  "a negative correlation": copulaOf("gaussian", { rho: -0.1 }),
  "a Gaussian matrix": copulaOf("gaussian", {}, { matrix }),
  "a t matrix": copulaOf("t", { nu: 3.5 }, { matrix }),
  "a t copula on two factors": copulaOf("t", { nu: 5 }, { loadings }),
  Clayton: copulaOf("clayton", { theta: 2 }),
  Gumbel: copulaOf("gumbel", { theta: 1.8 }),
  "survival Gumbel": copulaOf("gumbel", { theta: 1.8 }, { survival: true }),
  Frank: copulaOf("frank", { theta: 5 }),
  "a double t": copulaOf("double-t", { rho: 0.4, nu: 4 }),
  "a stochastic correlation": copulaOf("stochastic", { rho1: 0.9, rho2: 0.1, p: 0.3 }),
  "a mixture": copulaOf("mixture", {}, { states: [0, 0.2, 0.5].map(statesOf) }),
  "a survival mixture": copulaOf("mixture", {}, { states: [statesOf(0)], survival: true }),
  independence: copulaOf("independent"),
};

/** A family's copula at its typical parameters, for any number of names. */
export function typicalCopula({ name, parameters, structure }) {
  const needed = parameters.filter(({ optional }) => !optional).map(({ key, typical }) => [key, typical]);
  return copulaOf(name, Object.fromEntries(needed), structure === "states" ? { states: [statesOf(0)] } : {});
}
