import { NORMAL } from "../../math/distributions/symmetric";
import { integrate } from "../../math/kronrod";
import { sum } from "../../math/lists";
import { logAdd } from "../../math/logarithms";
import { spreadingBreaks } from "../../math/measure";
import type { MixtureState } from "../copula";
import { type LinearFactorLaw, noDensity, type Regime } from "../joint-law";
import { densityOf, thresholdOf } from "./normal-mixture";

/** The log density at one point, of a copula whose names are independent once one factor is known. */
export type PointDensity = (uniforms: readonly number[]) => number;

const MOST_PEAKS = 12;
/** Further out than this, the factor has too few digits left to follow a name's noise. Only t tails get there. */
const FAR = 1e4;

/** Values of the factor that spread from 0 and from those that the ascending latent values suggest. */
function factorBreaks(regimes: readonly Regime[], values: readonly number[], reach: number): number[] {
  const suggested = values.filter((_, j) => j % Math.ceil(values.length / MOST_PEAKS) === 0);
  const peaks = regimes.flatMap(({ loading, scale }) => {
    const width = scale / Math.hypot(scale, loading * Math.sqrt(values.length));
    const mode = (sum(values) * loading * width ** 2) / scale ** 2;
    const places = [mode, ...(loading ? suggested.map((x) => x / loading) : [])];
    return places.flatMap((place) => spreadingBreaks(width, 30 * width, 5).map((offset) => place + offset));
  });
  return [...new Set([...spreadingBreaks(1, reach), ...peaks])].sort((a, b) => a - b);
}

/** log ∫ exp f over ascending breaks, one of which lies near the peak. */
function logIntegral(f: (x: number) => number, breaks: readonly number[]): number {
  const peak = Math.max(...breaks.map(f));
  return peak === -Infinity ? peak : peak + Math.log(integrate((x) => Math.exp(f(x) - peak), breaks));
}

/** ∫ f(m) Π g(xⱼ | m) dm / Π h(xⱼ). Around each far xⱼ, the factor m is counted from the value that explains it. */
export function linearFactorDensity({ factor, noise, latent, regimes }: LinearFactorLaw): PointDensity {
  if (regimes.some(({ scale }) => scale === 0)) throw noDensity();
  const logIntegrand = (origin: number, residuals: readonly number[]) => (m: number) => {
    let total = Math.log(factor.density(origin + m));
    for (const x of residuals) {
      let given = 0;
      for (const { share, loading, scale } of regimes)
        given += (share * noise.density((x - loading * m) / scale)) / scale;
      total += Math.log(given);
    }
    return total;
  };
  const factorAt = (x: number): number => x && x / regimes[0].loading;
  return (uniforms) => {
    const values = uniforms.map(latent.quantile).sort((a, b) => a - b);
    const reach = 1e4 * Math.max(1, -values[0], values[values.length - 1]);
    const anchors = [...new Set([0, ...values.filter((x) => Math.abs(x) > FAR)])].sort((a, b) => a - b);
    const logJoint = anchors.reduce((total, anchor, k) => {
      const residuals = values.map((x) => x - anchor);
      const low = k > 0 ? factorAt(anchors[k - 1] - anchor) / 2 : -Infinity;
      const high = k + 1 < anchors.length ? factorAt(anchors[k + 1] - anchor) / 2 : Infinity;
      const inside = factorBreaks(regimes, residuals, reach).filter((m) => m > low && m < high);
      const breaks = [low, ...inside, high].filter(Number.isFinite);
      return logAdd(total, logIntegral(logIntegrand(factorAt(anchor), residuals), breaks));
    }, -Infinity);
    return values.reduce((total, x) => total - Math.log(latent.density(x)), logJoint);
  };
}

export function mixtureDensity(states: readonly (readonly MixtureState[])[]): PointDensity {
  return (uniforms) => {
    const values = uniforms.map((u, name) => thresholdOf(states[name], u));
    const logGiven = (state: number): number =>
      values.reduce((total, x, name) => {
        const { mean, sigma } = states[name][state];
        return total + Math.log(NORMAL.density((x - mean) / sigma) / (sigma * densityOf(states[name], x)));
      }, 0);
    return states[0].reduce((total, { weight }, state) => logAdd(total, Math.log(weight) + logGiven(state)), -Infinity);
  };
}
