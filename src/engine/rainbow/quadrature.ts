import { type Copula, correlationsOf } from "../copulas/copula";
import { jointLawOf } from "../copulas/families";
import { expectation } from "../loss/expectation";
import { type Sampler, addScaled, zeros } from "../loss/integrand";
import { type WeightedLayer, layerLattice, layerPayoffs } from "../loss/layers";
import { panels } from "../loss/panels";
import { type QuadratureMethod, latticeIntegrand } from "../loss/payoffs";
import { discountFactor } from "../market/curve";
import { sum } from "../math/lists";
import { symmetricSpectrum } from "../math/matrix-eigen";
import { normalCdf } from "../math/special";
import { factorFormOf, insideUnitInterval } from "../pricing/live-names";
import { type Steps, finish } from "../steps";
import { type LogPrice, type Rainbow, type RainbowPrice, directionOf, logPricesOf, singlePayoffs } from "./option";

export interface RainbowRequest extends Rainbow {
  readonly method: QuadratureMethod;
}

/** Standard deviations past which an asset's chance is lost in rounding. */
const REACH = 8;
/** A call's value lies ever further out in the tail as volatility × √maturity grows, and past this, beyond `REACH`. */
export const WIDEST_CALL = 3;
const PANEL = 4;
/** Of a bound on the price, and at least of the strike or the largest payoff. */
const ACCURACY = 1e-7;
const TIGHTEST = 1e-13;
/** Below this variance of their own, assets move too nearly in step for several factors to be quick. */
const LEAST_NOISE = 0.02;

/**
 * A matrix is its least eigenvalue as noise, and one factor fewer than it has names. That is quick up to two factors,
 * of which the scale of a t is one.
 */
export function withExactFactors(copula: Copula, names: number): Copula {
  const law = jointLawOf(copula, names);
  if (law.kind !== "elliptical" || names > (law.nu < Infinity ? 2 : 3)) return copula;
  if (!(copula.matrix || copula.parameters.rho < 0)) return copula;
  const indices = [...Array(names).keys()];
  const { values, vectors } = finish(symmetricSpectrum(correlationsOf(copula, names)));
  const noise = Math.max(values[names - 1], 0);
  if (names > 2 && noise < LEAST_NOISE) return copula;
  const loadings = indices.map((i) =>
    vectors.map((vector, k) => vector[i] * Math.sqrt(Math.max(values[k] - noise, 0))),
  );
  return { ...copula, matrix: undefined, loadings };
}

/** Panels a few deviations wide, by the narrowest asset within reach, so that none passes unseen. */
function breaksFrom(start: number, levels: readonly LogPrice[]): number[] {
  const breaks = [start];
  for (let level = start; ; breaks.push(level)) {
    const ahead = levels.filter(({ mean, deviation }) => level < mean + REACH * deviation);
    if (ahead.length === 0) return breaks;
    const ends = ahead.map(({ mean, deviation }) => Math.max(level + PANEL * deviation, mean - REACH * deviation));
    level = Math.min(...ends, Math.max(...ahead.map(({ mean, deviation }) => mean + REACH * deviation)));
  }
}

/** Where `first` of the assets count, so does one of any n − first + 1: a bound for each layer. */
function boundsOf(values: readonly number[], layers: readonly WeightedLayer[]): number[] {
  const ascending = Float64Array.from(values).sort();
  return layers.map(({ first }) => sum(ascending.subarray(0, values.length - first + 1)));
}

/**
 * A put on the kth smallest is the integral, over prices below the strike, of the chance that k assets end below that
 * price: a kth-to-default basket's trigger. A call counts the assets above, under the survival copula. The integral is
 * over the log price, by adaptive Gauss–Kronrod panels.
 */
export function* rainbowByQuadrature(request: RainbowRequest): Steps<RainbowPrice[]> {
  const { assets, copula, strike, type, method } = request;
  const [count, direction] = [assets.length, directionOf(request)];
  const layers = request.layers.map(({ first, last }) => ({
    ...(type === "put" ? { first, last } : { first: count + 1 - last, last: count + 1 - first }),
    weight: 1 / (last - first + 1),
  }));
  const lattice = layerLattice(layers, count);
  const integrand = latticeIntegrand(lattice, layerPayoffs(layers, lattice.states, false), method);
  const form = factorFormOf({ ...copula, survival: copula.survival !== (type === "call") }, [...assets.keys()]);

  // Levels rise as the option goes further into the money.
  const levels = logPricesOf(request).map(({ mean, deviation }) => ({ mean: direction * mean, deviation }));
  const priceAt = (level: number): number => Math.exp(direction * level);
  const surelyPassed = Math.min(...levels.map(({ mean, deviation }) => mean - REACH * deviation));
  const breaks = breaksFrom(Math.max(direction * Math.log(strike), surelyPassed), levels);
  const certain = Math.max(direction * (priceAt(surelyPassed) - strike), 0);

  const sample: Sampler = function* ({ points, weights, checks }, tolerance) {
    const total = { values: zeros(layers.length), errors: zeros(layers.length), checks: zeros(layers.length) };
    for (const [j, level] of points.entries()) {
      const chances = levels.map(({ mean, deviation }) => normalCdf((mean - level) / deviation));
      const bounds = boundsOf(chances, layers);
      const allowed = tolerance / (points.length * weights[j]);
      const { values, errors } =
        Math.max(...bounds) < allowed / 100
          ? { values: zeros(layers.length), errors: bounds }
          : yield* expectation(form(chances.map(insideUnitInterval)), integrand, allowed);
      // Far out, a high price would magnify rounding.
      const bounded = (found: number[]): number[] => found.map((value, k) => Math.min(Math.max(value, 0), bounds[k]));
      addScaled(total.values, bounded(values), weights[j]);
      addScaled(total.errors, bounded(errors), weights[j]);
      addScaled(total.checks, bounded(values), checks[j]);
    }
    return total;
  };
  const singles = singlePayoffs(request);
  const tolerance = Math.max(
    ACCURACY * Math.min(...boundsOf(singles, layers)),
    TIGHTEST * Math.max(strike, ...singles),
  );
  const { values, errors } = yield* panels({ breaks, density: priceAt }, sample, tolerance, layers.length);
  const discount = discountFactor(request.forwards, request.maturity);
  return values.map((value, k) => ({ price: discount * (certain + value), error: discount * errors[k] }));
}
