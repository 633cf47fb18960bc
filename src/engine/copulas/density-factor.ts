import { DeskError } from "../errors";
import { integrate } from "../math/kronrod";
import { logAdd } from "../math/logarithms";
import { spreadingBreaks } from "../math/measure";
import { NORMAL, type Symmetric } from "../math/symmetric";
import type { Copula, MixtureState } from "./copula";
import { doubleT, freedomsOf } from "./families/double-t";
import { densityOf, thresholdOf } from "./families/mixture";

/** The log density at one point, of a copula whose names are independent once one factor is known. */
export type PointDensity = (uniforms: readonly number[]) => number;

/** With this chance, a latent variable is loading × factor + scale × noise. */
interface Regime {
  readonly share: number;
  readonly loading: number;
  readonly scale: number;
}

interface FactorModel {
  readonly factor: Symmetric;
  readonly noise: Symmetric;
  readonly latent: Symmetric;
  readonly regimes: readonly Regime[];
}

const MOST_PEAKS = 12;

/** ∫ f(m) Π g(xⱼ | m) dm / Π h(xⱼ), on panels that spread from the values of the factor m that the point suggests. */
function integratedOverFactor({ factor, noise, latent, regimes }: FactorModel): PointDensity {
  if (regimes.some(({ scale }) => scale === 0)) {
    throw new DeskError("copula: with a correlation of 1 it has no density. Write correlations below 1.");
  }
  return (uniforms) => {
    const values = uniforms.map(latent.quantile).sort((a, b) => a - b);
    const logIntegrand = (m: number): number => {
      let total = Math.log(factor.density(m));
      for (const x of values) {
        let given = 0;
        for (const { share, loading, scale } of regimes)
          given += (share * noise.density((x - loading * m) / scale)) / scale;
        total += Math.log(given);
      }
      return total;
    };
    const reach = 1e4 * Math.max(1, -values[0], values[values.length - 1]);
    const suggested = values.filter((_, j) => j % Math.ceil(values.length / MOST_PEAKS) === 0);
    const centre = values.reduce((total, x) => total + x) / values.length;
    const peaks = regimes.flatMap(({ loading, scale }) => {
      const width = scale / Math.hypot(scale, loading * Math.sqrt(values.length));
      const mode = (centre * loading * values.length * width ** 2) / scale ** 2;
      const places = [mode, ...(loading ? suggested.map((x) => x / loading) : [])];
      return places.flatMap((place) => spreadingBreaks(width, 30 * width, 5).map((offset) => place + offset));
    });
    const breaks = [...new Set([...spreadingBreaks(1, reach), ...peaks])].sort((a, b) => a - b);
    const logPeak = Math.max(...breaks.map(logIntegrand));
    if (logPeak === -Infinity) return logPeak;
    const logJoint = logPeak + Math.log(integrate((m) => Math.exp(logIntegrand(m) - logPeak), breaks));
    return values.reduce((total, x) => total - Math.log(latent.density(x)), logJoint);
  };
}

function gaussianRegimes(states: readonly (readonly [share: number, rho: number])[]): PointDensity {
  const regimes = states
    .filter(([share]) => share > 0)
    .map(([share, rho]) => ({ share, loading: Math.sqrt(rho), scale: Math.sqrt(1 - rho) }));
  return integratedOverFactor({ factor: NORMAL, noise: NORMAL, latent: NORMAL, regimes });
}

function doubleTDensity({ parameters }: Copula): PointDensity {
  if (parameters.rho === 0 || parameters.rho === 1) return gaussianRegimes([[1, parameters.rho]]);
  const { factor, noise, sum } = doubleT(parameters.rho, ...freedomsOf(parameters));
  const regimes = [{ share: 1, loading: factor.scale, scale: noise.scale }];
  return integratedOverFactor({ factor: factor.law, noise: noise.law, latent: sum, regimes });
}

function mixtureDensity({ states: lists = [] }: Copula): PointDensity {
  const statesOf = (name: number): readonly MixtureState[] => lists[lists.length > 1 ? name : 0];
  return (uniforms) => {
    const values = uniforms.map((u, name) => thresholdOf(statesOf(name), u));
    const logGiven = (state: number): number =>
      values.reduce((total, x, name) => {
        const { mean, sigma } = statesOf(name)[state];
        return total + Math.log(NORMAL.density((x - mean) / sigma) / (sigma * densityOf(statesOf(name), x)));
      }, 0);
    return lists[0].reduce((total, { weight }, state) => logAdd(total, Math.log(weight) + logGiven(state)), -Infinity);
  };
}

/** For the families that have neither a generator nor a correlation matrix. Undefined where there is no density. */
export function factorDensity(copula: Copula): PointDensity | undefined {
  const { rho1, rho2, p } = copula.parameters;
  switch (copula.family) {
    case "independent":
      return () => 0;
    case "double-t":
      return doubleTDensity(copula);
    case "mixture":
      return mixtureDensity(copula);
    case "stochastic":
      return gaussianRegimes([
        [p, rho1],
        [1 - p, rho2],
      ]);
    default:
      return undefined;
  }
}
