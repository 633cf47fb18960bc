import { integrate } from "../math/kronrod";
import { sum } from "../math/matrix";
import { spreadingBreaks } from "../math/measure";
import { NORMAL, type Symmetric } from "../math/symmetric";
import type { Copula, MixtureState, Parameters } from "./copula";
import { doubleT, freedomsOf } from "./families/double-t";

// Kendall's tau is E[sign(X − X′) sign(Y − Y′)] for two independent draws (X, Y) and (X′, Y′) of a pair.

/** Given the four states, the two differences are normal, with the mean of the two draws' correlations. */
function stochasticTau({ rho1, rho2, p }: Parameters): number {
  const pairs = [
    [p * p, rho1],
    [2 * p * (1 - p), Math.sqrt(rho1 * rho2)],
    [(1 - p) ** 2, rho2],
  ];
  return (2 / Math.PI) * sum(pairs.flatMap(([a, r]) => pairs.map(([b, s]) => a * b * Math.asin((r + s) / 2))));
}

/** Given the two draws' states, the two differences are independent. */
function mixtureTau([first, second = first]: readonly (readonly MixtureState[])[]): number {
  const meanSign = (a: MixtureState, b: MixtureState): number =>
    2 * NORMAL.cdf((a.mean - b.mean) / Math.hypot(a.sigma, b.sigma)) - 1;
  return sum(
    first.flatMap((a, s) => first.map((b, t) => a.weight * b.weight * meanSign(a, b) * meanSign(second[s], second[t]))),
  );
}

/** Given the difference of the factors, the two differences are independent. By quadrature, to about 1e-10. */
function doubleTTau(parameters: Parameters): number {
  const { rho } = parameters;
  if (rho === 0 || rho === 1) return rho;
  const differenceLaw = (nu: number): Symmetric => (nu === Infinity ? NORMAL : doubleT(0.5, nu, nu).sum);
  const [factor, noise] = freedomsOf(parameters).map(differenceLaw);
  const slope = Math.sqrt(rho / (1 - rho));
  const breaks = spreadingBreaks(0.1 / Math.max(1, slope), 1e6).filter((x) => x >= 0);
  return 2 * integrate((x) => factor.density(x) * (2 * noise.cdf(slope * x) - 1) ** 2, breaks);
}

/** Kendall's tau for the families that cannot be written by it. Undefined for the rest, and where pairs differ. */
export function factorTau({ family, parameters, states }: Copula): number | undefined {
  if (family === "stochastic") return stochasticTau(parameters);
  if (family === "double-t") return doubleTTau(parameters);
  if (states) return states.length <= 2 ? mixtureTau(states) : undefined;
  return { independent: 0, comonotone: 1 }[family];
}
