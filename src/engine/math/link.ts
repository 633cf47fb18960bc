import { logOneMinusExp } from "./logarithms";
import { remember } from "./remember";
import { logNormalCdf, logNormalDensity, normalCdf } from "./special";
import { student } from "./distributions/student";

/** A function from the real line onto [0, 1] that turns a latent value into a conditional default probability. */
export interface Link {
  /** Below `low` and above `high`, the value is 0 or 1 to rounding. */
  readonly low: number;
  readonly high: number;
  /** Nears its limits as a power does, so that it is tabulated by octaves. */
  readonly heavyTailed: boolean;
  /** Whether it goes from 0 to 1, and not from 1 to 0. */
  readonly rising: boolean;
  value(y: number): number;
  /** log(1 − value), with its digits where the value is 1 to rounding. */
  logComplement(y: number): number;
  /** log |d value / dy|. */
  logSlope(y: number): number;
}

export const NORMAL_LINK: Link = {
  low: -8.75,
  high: 8.75,
  heavyTailed: false,
  rising: true,
  value: normalCdf,
  logComplement: (y) => logNormalCdf(-y),
  logSlope: logNormalDensity,
};

/** exp(−exp y): a name's default probability given the logarithm of a frailty. */
export const FRAILTY_LINK: Link = {
  low: -40,
  high: 3.75,
  heavyTailed: false,
  rising: false,
  value: (y) => Math.exp(-Math.exp(y)),
  logComplement: (y) => (y < -40 ? y : logOneMinusExp(Math.exp(y))),
  logSlope: (y) => y - Math.exp(y),
};

export const SURVIVAL_FRAILTY_LINK: Link = {
  ...FRAILTY_LINK,
  rising: true,
  value: (y) => -Math.expm1(-Math.exp(y)),
  logComplement: (y) => -Math.exp(y),
};

export const studentLink = remember((nu: number): Link => {
  const { cdf, quantile, logDensity } = student(nu);
  const low = quantile(1e-18);
  return {
    low,
    high: -low,
    heavyTailed: true,
    rising: true,
    value: cdf,
    logComplement: (y) => Math.log(cdf(-y)),
    logSlope: logDensity,
  };
});
