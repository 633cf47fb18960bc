import { integrate } from "../kronrod";
import type { Measure } from "../measure";
import { remember } from "../remember";
import { findRoot } from "../roots";
import { logGamma } from "../special";
import { tabulate } from "../tabulate";

/** The series serves from αx = this, within 400 terms. */
const SERIES_START = 0.1;

/** Rounding in log A(u) − s. The mass near s is about 1/s, so this costs no absolute accuracy. */
const noiseAt = (s: number): number => 1e-15 * Math.abs(s);

/**
 * Kanter's (1975) function log A(u), at u = π − v. With u uniform on (0, π) and E exponential,
 * (θ − 1)(log A(u) − log E) is the logarithm of a positive stable variable of index 1/θ.
 */
export function logKanter(theta: number, v: number): number {
  const rest = (theta - 1) / theta;
  const u = Math.PI - v;
  if (u < 1e-8) return Math.log(rest) - Math.log1p(theta - 1) / (theta - 1);
  const sine = Math.sin(Math.min(u, v));
  // Near independence sin αu / sin u is close to 1, and its logarithm is divided by a tiny θ − 1.
  const logRatio =
    theta < 2
      ? Math.log1p((Math.cos(v) / sine) * Math.sin(rest * u) - 2 * Math.sin((rest * u) / 2) ** 2)
      : Math.log(Math.sin(u / theta) / sine);
  return logRatio / (theta - 1) + Math.log(Math.sin(Math.min(rest * u, v + u / theta)) / sine);
}

/** The log density of s = log A(u) − log E, by integrating over log v between the levels of the integrand. */
function logDensityOfScaled(theta: number, s: number): number {
  const [far, near] = [-200, Math.log(Math.PI)];
  const excess = (logV: number): number => logKanter(theta, Math.exp(logV)) - s;
  const least = excess(near);
  const floor = Math.exp(least);
  const levels = [Math.log(floor + 45), Math.log(floor + 4), -2, -12, -40].filter((level) => level > least);
  const breaks = levels.map((level) => findRoot((logV) => excess(logV) - level, far, near, { tolerance: 1e-9 }));
  const integrand = (logV: number): number => {
    const y = excess(logV);
    return Math.exp(logV + y - Math.exp(y) + floor);
  };
  return Math.log(integrate(integrand, [...breaks, near], noiseAt(s)) / Math.PI) - floor;
}

/** Feller's series for the log density of x = log V. */
function logDensityBySeries(theta: number): (x: number) => number {
  const coefficients: number[] = [];
  const coefficient = (k: number): number => {
    const sine =
      theta < 2 ? Math.sin((Math.PI * k * (theta - 1)) / theta) : -((-1) ** k) * Math.sin((Math.PI * k) / theta);
    return (Math.exp(logGamma(k / theta + 1) - logGamma(k + 1)) * sine) / Math.PI;
  };
  return (x) => {
    const ratio = Math.exp(-x / theta);
    let sum = 0;
    for (let k = 1, power = 1; power > 1e-18; k++, power *= ratio) sum += (coefficients[k] ??= coefficient(k)) * power;
    return Math.log(sum) - x / theta;
  };
}

/** The logarithm of the positive stable variable with Laplace transform exp(−t^(1/θ)), θ > 1: Gumbel's frailty. */
export const logStableMeasure = remember((theta: number): Measure => {
  const scale = theta - 1;
  const origin = scale * logKanter(theta, Math.PI);
  const breaks = [-3.8, -2, 0].map((s) => origin + scale * s);
  for (let s = 2; breaks.at(-1)! < 40 * theta; s *= 2.5) breaks.push(origin + scale * s);
  const bySeries = logDensityBySeries(theta);
  // Left of the breaks lies no mass to speak of, unless many observed defaults pull the frailty there.
  const remote = [-6.5, -5.2].map((s) => origin + scale * s);
  const logDensity = tabulate(
    (x) => (x / theta > SERIES_START ? bySeries(x) : logDensityOfScaled(theta, x / scale) - Math.log(scale)),
    [...remote, ...breaks],
    (x) => noiseAt(Math.min(x, SERIES_START * theta) / scale),
  );
  return [{ kind: "rough", breaks, density: (x) => (x < remote[0] ? 0 : Math.exp(logDensity(x))) }];
});
