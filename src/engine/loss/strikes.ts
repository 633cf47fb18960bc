import type { StatePayoff } from "./adjoint";
import { zeros } from "./integrand";
import type { Lattice } from "./lattice";
import type { Masses, Payoffs } from "./payoffs";
import type { SplitVariance } from "./split-variance";

/** coefficient × min(X, strike), a part of one output. */
export interface CappedPart {
  readonly output: number;
  readonly strike: number;
  readonly coefficient: number;
}

/** E[min(X, strike)] for each of these ascending strikes, in one sweep. */
function cappedMeans({ states, unit, tally }: Lattice, strikes: readonly number[], masses: Masses): number[] {
  const { of, start } = masses;
  const means: number[] = [];
  let above = masses.beyond;
  for (let state = 0; state < states; state++) above += of[start + state];
  let meanBelow = 0;
  let next = 0;
  for (const strike of strikes) {
    for (; next < states; next++) {
      const amount = tally ? tally.amounts[next] : next * unit;
      if (amount >= strike) break;
      const mass = of[start + (tally ? tally.order[next] : next)];
      meanBelow += mass * amount;
      above -= mass;
    }
    means.push(meanBelow + strike * above);
  }
  return means;
}

/** Where a strike lies on a split lattice, and what the splitting has done there, for each unit of density. */
interface SplitStrike {
  readonly below: number;
  readonly place: number;
  readonly correction: number;
  readonly bias: number;
}

/**
 * Splitting lowers E[min(X, K)] by ½ f(K) (variance − unit² B₂(θ)), where f is the density, θ is K's place between
 * two states and B₂ is Bernoulli's polynomial. Where X has an atom at K, it lowers it by up to f(K) × variance.
 */
function splitStrike({ unit }: Lattice, variance: SplitVariance, strike: number): SplitStrike {
  const below = Math.floor(strike / unit);
  const place = strike / unit - below;
  const { added, least } = variance(strike);
  const correction = 0.5 * (added - unit * unit * (place * place - place + 1 / 6));
  return { below, place, correction, bias: added + least + (unit * unit) / 6 };
}

/** State 0 is mostly the atom of no defaults, which is never split. */
const hasDensity = ({ states, units }: Lattice, state: number): boolean =>
  state < states && (state > 0 || units.includes(0));

function splitBias(
  lattice: Lattice,
  { below, place, correction, bias }: SplitStrike,
  masses: Masses,
): [number, number] {
  const densityAt = (state: number): number =>
    hasDensity(lattice, state) ? masses.of[masses.start + state] / lattice.unit : 0;
  const [near, far] = [densityAt(below), densityAt(below + 1)];
  return [(near + place * (far - near)) * correction, 0.5 * (near + far) * bias];
}

/** `outputs` sums of capped means. On a split lattice, as many more outputs bound what the splitting has changed. */
export function cappedPayoffs(
  lattice: Lattice,
  parts: readonly CappedPart[],
  outputs: number,
  variance: SplitVariance | undefined,
): Payoffs {
  const strikes = [...new Set(parts.map(({ strike }) => strike))].sort((a, b) => a - b);
  const placeOf = new Map(strikes.map((strike, place) => [strike, place]));
  const places = parts.map(({ strike }) => placeOf.get(strike)!);
  const splits = variance && strikes.map((strike) => splitStrike(lattice, variance, strike));
  const size = variance ? 2 * outputs : outputs;
  const largest = zeros(outputs);
  for (const { output, strike, coefficient } of parts) largest[output] += coefficient * strike;
  return {
    size,
    bound: largest.reduce((bound, value) => Math.max(bound, Math.abs(value)), 1),
    values(masses) {
      const means = cappedMeans(lattice, strikes, masses);
      const biases = splits?.map((split) => splitBias(lattice, split, masses));
      const values = zeros(size);
      for (let j = 0; j < parts.length; j++) {
        const { output, coefficient } = parts[j];
        values[output] += coefficient * means[places[j]];
        if (!biases) continue;
        values[output] += coefficient * biases[places[j]][0];
        values[outputs + output] += Math.abs(coefficient) * biases[places[j]][1];
      }
      return values;
    },
  };
}

/** Sums of equal shares miss a round strike by rounding. */
export const AT_STRIKE = 1e-11;

/** The sum of these capped means, state by state. At a strike, the slope is the mean of those on its two sides. */
export function cappedByState(
  lattice: Lattice,
  parts: readonly CappedPart[],
  variance: SplitVariance | undefined,
): StatePayoff {
  const { states, unit, tally } = lattice;
  const [values, slopes] = [zeros(states), zeros(states)];
  for (const { strike, coefficient } of parts) {
    for (let place = 0; place < states; place++) {
      const state = tally ? tally.order[place] : place;
      const gap = (tally ? tally.amounts[place] : place * unit) - strike;
      values[state] += coefficient * Math.min(gap, 0);
      slopes[state] += coefficient * (Math.abs(gap) <= AT_STRIKE * strike ? 0.5 : Number(gap < 0));
    }
    if (!variance) continue;
    const { below, place, correction } = splitStrike(lattice, variance, strike);
    if (hasDensity(lattice, below)) values[below] += (coefficient * correction * (1 - place)) / unit;
    if (hasDensity(lattice, below + 1)) values[below + 1] += (coefficient * correction * place) / unit;
  }
  for (let state = 1; variance && state < states; state++) {
    const above = state + 1 < lattice.span ? (values[state + 1] ?? 0) : 2 * values[state] - values[state - 1];
    slopes[state] = (above - values[state - 1]) / (2 * unit);
  }
  return { values, slopes };
}
