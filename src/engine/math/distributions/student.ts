import { stirlingRemainder } from "../logarithms";
import { remember } from "../remember";
import { fromLogTail, NORMAL, type Student } from "./symmetric";

/** Both expansions of the tail converge in under 250 terms from here. */
const CENTRE = 1.5;

/** ₂F₁(1, (ν + 1)/2; 3/2; z), a series of positive terms. */
function centralSeries(nu: number, z: number): number {
  let sum = 1;
  for (let k = 0, term = 1; term > 1e-17 * sum; k++) sum += term *= (z * ((nu + 1) / 2 + k)) / (1.5 + k);
  return sum;
}

/** ₂F₁(1, ½; ν/2 + 1; −z), by Gauss's continued fraction, whose terms are all positive here. */
function tailFraction(nu: number, z: number, x: number): number {
  const a = nu / 2;
  let rest = 1;
  for (let m = Math.ceil(12 + 240 / (x * x)); m >= 0; m--) {
    rest = 1 + (((m + 1) * z) / (a + 2 * m + 1)) * ((a + m + 0.5) / (a + 2 * m + 2) / rest);
    rest = 1 + (((m + 0.5) * z) / (a + 2 * m + 1)) * ((a + m) / (a + 2 * m) / rest);
  }
  return 1 / rest;
}

/**
 * Student's t distribution for any ν from 1 up, to about 13 digits in both tails. An infinite ν is normal. The
 * incomplete beta function loses its digits for huge ν and is too slow for a quantile on every name and date.
 */
export const student = remember((nu: number): Student => {
  if (nu === Infinity) return NORMAL;
  const a = nu / 2;
  const logPeak =
    a * Math.log1p(1 / nu) - 0.5 + stirlingRemainder(a + 0.5) - stirlingRemainder(a) - 0.5 * Math.log(2 * Math.PI);
  const logDensity = (x: number): number =>
    logPeak - (a + 0.5) * (Math.abs(x) < 1e100 ? Math.log1p((x * x) / nu) : 2 * Math.log(Math.abs(x)) - Math.log(nu));
  const density = (x: number): number => Math.exp(logDensity(x));
  const logTail = (x: number): number =>
    x < CENTRE
      ? Math.log(0.5 - x * density(x) * centralSeries(nu, (x * x) / (nu + x * x)))
      : logDensity(x) + Math.log((1 / x + x / nu) * tailFraction(nu, nu / (x * x), x));
  return { density, logDensity, ...fromLogTail(logTail) };
});
