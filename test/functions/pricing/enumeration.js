// A slow pricer that shares nothing with the product: every set of defaults, at many dates and factor values.
import erfc from "@stdlib/math-base-special-erfc";
import erfcinv from "@stdlib/math-base-special-erfcinv";

const total = (values) => values.reduce((sum, value) => sum + value, 0);
const grid = (low, high, step) => Array.from({ length: Math.ceil((high - low) / step) + 1 }, (_, j) => low + j * step);

/** Nodes and weights on [0, 1], by Newton's method on Legendre's polynomial. */
const gaussLegendre = (degree) =>
  Array.from({ length: degree }, (_, j) => {
    let [x, slope] = [Math.cos((Math.PI * (j + 0.75)) / (degree + 0.5)), 0];
    for (let step = 0; step < 8; step++) {
      let [before, value] = [1, x];
      for (let k = 2; k <= degree; k++) [before, value] = [value, ((2 * k - 1) * x * value - (k - 1) * before) / k];
      slope = (degree * (x * value - before)) / (x * x - 1);
      x -= value / slope;
    }
    return [(1 - x) / 2, 1 / ((1 - x * x) * slope * slope)];
  });

/**
 * A model turns the names' own default probabilities into states. In each, names default independently with
 * `chances`. Given that name i is on the edge of default, the state has the probability `edges[i]`.
 */
function normalised(states) {
  const weight = total(states.map((state) => state.weight));
  return states.map(({ chances, slopes, ...state }) => ({
    chances,
    weight: state.weight / weight,
    edges: slopes.map((slope) => (slope * state.weight) / weight),
  }));
}

/** One normal factor, with one loading for all names or each name's own. */
export const gaussian = (loading) => (probabilities) => {
  const loadings = probabilities.map((_, i) => loading[i] ?? loading);
  const noises = loadings.map((own) => Math.sqrt(1 - own * own));
  const thresholds = probabilities.map((p) => -Math.SQRT2 * erfcinv(2 * p));
  const steepness = Math.hypot(1, ...loadings.map((own, i) => own / noises[i]));
  const states = [];
  for (const z of grid(-9, 9, 0.8 / steepness)) {
    const scores = thresholds.map((threshold, i) => (threshold - loadings[i] * z) / noises[i]);
    const [weight, last] = [Math.exp((-z * z) / 2), states.at(-1)];
    // Nodes at which the same names are all but sure to default are one state.
    const settled = scores.every((y) => Math.abs(y) > 9) && scores.map(Math.sign).join();
    if (settled && settled === last?.settled) last.weight += weight;
    else {
      const chances = scores.map((y) => erfc(-y / Math.SQRT2) / 2);
      const slopes = scores.map((y, i) => Math.exp((thresholds[i] ** 2 - y * y) / 2) / noises[i]);
      states.push({ weight, chances, slopes, settled });
    }
  }
  return normalised(states);
};

/** A gamma frailty, over its logarithm. */
export const clayton = (theta) => (probabilities) => {
  const speeds = probabilities.map((p) => p ** -theta - 1);
  const step = 0.6 / Math.sqrt(4 + 1 / theta + probabilities.length);
  const lowest = Math.min(-Math.log(Math.max(...speeds)), 0) - 25 * Math.max(theta, 0.25);
  return normalised(
    grid(lowest, Math.log(40 + 3 / theta), step).map((log) => {
      const frailty = Math.exp(log);
      const chances = speeds.map((speed) => Math.exp(-frailty * speed));
      const slopes = probabilities.map((p, i) => chances[i] * frailty * theta * p ** (-theta - 1));
      return { weight: Math.exp(log / theta - frailty), chances, slopes };
    }),
  );
};

/** Names default in order of their risk. No two may be equally risky. */
export function comonotone(probabilities) {
  const levels = [...probabilities.toSorted((a, b) => a - b), 1];
  return levels.map((level, j) => ({
    weight: level - (levels[j - 1] ?? 0),
    chances: probabilities.map((p) => Number(p >= level)),
    edges: probabilities.map((p) => Number(p === level)),
  }));
}

/** The chance of each set of defaults, indexed by its bits. */
function chancesOfSets(chances) {
  const sets = new Float64Array(2 ** chances.length).fill(1, 0, 1);
  for (let i = 0, known = 1; i < chances.length; i++, known *= 2) {
    for (let set = 0; set < known; set++) {
      sets[set + known] = sets[set] * chances[i];
      sets[set] *= 1 - chances[i];
    }
  }
  return sets;
}

/** Every set's sum of amounts, ascending. */
function sumsOfSets(amounts) {
  const sums = amounts.reduce((known, amount) => [...known, ...known.map((sum) => sum + amount)], [0]);
  return sums.map((sum, set) => ({ sum, set })).sort((a, b) => a.sum - b.sum);
}

/**
 * From independent chances to E[(sum of the defaults' amounts − strike)⁺] at each strike. Every set is a set of the
 * first half of the names with one of the second, so two sorted lists serve for all their pairs.
 */
function excessesOver(amounts, strikes) {
  const half = amounts.length >> 1;
  const [first, second] = [sumsOfSets(amounts.slice(0, half)), sumsOfSets(amounts.slice(half))];
  return (chances) => {
    const [ofFirst, ofSecond] = [chancesOfSets(chances.slice(0, half)), chancesOfSets(chances.slice(half))];
    return strikes.map((strike) => {
      let [next, chance, mean, excess] = [second.length - 1, 0, 0, 0];
      for (const { sum, set } of first) {
        for (; next >= 0 && sum + second[next].sum > strike; next--) {
          chance += ofSecond[second[next].set];
          mean += ofSecond[second[next].set] * second[next].sum;
        }
        excess += ofFirst[set] * (mean + chance * (sum - strike));
      }
      return excess;
    });
  };
}

/** Dates with their weights and the time since the last coupon. Today is a branch point, so they crowd towards it. */
function datesUpTo(quarters) {
  const early = gaussLegendre(24).map(([x, weight]) => ({ time: x ** 4 / 4, weight: weight * x ** 3 }));
  const later = grid(1, quarters, 1)
    .slice(0, -1)
    .flatMap((quarter) =>
      gaussLegendre(quarter < 3 ? 6 : 4).map(([x, weight]) => ({ time: (quarter + x) / 4, weight: weight / 4 })),
    );
  return [...early, ...later].map((date) => ({ ...date, accrued: date.time % 0.25 }));
}

/**
 * The par spread in bp, with quarterly coupons and accrual on default. `at` gives what has been `paid` and
 * `writtenDown` by a time, or the rate of payment as `paying`. Both legs are integrated by parts.
 */
function parSpread(at, { maturity, rate }) {
  let protection = Math.exp(-rate * maturity) * (at(maturity).paid ?? 0);
  let annuity = 0;
  for (const { time, weight, accrued } of datesUpTo(4 * maturity)) {
    const { paid = 0, paying = 0, writtenDown } = at(time);
    protection += weight * Math.exp(-rate * time) * (rate * paid + paying);
    annuity += weight * Math.exp(-rate * time) * (1 - rate * accrued) * (1 - writtenDown);
  }
  return (1e4 * protection) / annuity;
}

const probabilitiesAt = (names, time) => names.map(({ Hazard }) => -Math.expm1(-Hazard * time));

/** `terms` are the `maturity` in whole quarters, the `rate`, the `model`, and whether recoveries `amortise`. */
export function trancheSpread(names, attach, detach, terms) {
  const notional = total(names.map(({ Notional }) => Notional));
  const layer = (share, strikes) => {
    const excesses = excessesOver(
      names.map(({ Notional, Recovery }) => (share(Recovery) * Notional) / notional),
      strikes,
    );
    return ({ chances, weight }) => (weight * excesses(chances).reduce((near, far) => near - far)) / (detach - attach);
  };
  const lost = layer((recovery) => 1 - recovery, [attach, detach]);
  const amortised = terms.amortise ? layer((recovery) => recovery, [1 - detach, 1 - attach]) : () => 0;
  return parSpread((time) => {
    const states = terms.model(probabilitiesAt(names, time));
    const paid = total(states.map(lost));
    return { paid, writtenDown: paid + total(states.map(amortised)) };
  }, terms);
}

/** A layer of several ranks has the mean of their legs. */
export function basketSpread(names, [first, last = first], terms) {
  const meanNotional = total(names.map(({ Notional }) => Notional)) / names.length;
  const ranks = last - first + 1;
  const sets = sumsOfSets(names.map(() => 1));
  const taken = sets.filter(({ sum }) => sum >= first);
  const oneShort = sets.filter(({ sum }) => sum >= first - 1 && sum < last).map(({ set }) => set);
  return parSpread((time) => {
    const probabilities = probabilitiesAt(names, time);
    let [paying, writtenDown] = [0, 0];
    for (const { chances, weight, edges } of terms.model(probabilities)) {
      const ofSet = chancesOfSets(chances);
      for (const { sum, set } of taken) writtenDown += weight * ofSet[set] * Math.min(sum - first + 1, ranks);
      names.forEach(({ Hazard, Recovery, Notional }, i) => {
        let decides = 0;
        for (const set of oneShort) if (!((set >> i) & 1)) decides += ofSet[set] + ofSet[set + (1 << i)];
        paying += (edges[i] * decides * Hazard * (1 - probabilities[i]) * (1 - Recovery) * Notional) / meanNotional;
      });
    }
    return { paying: paying / ranks, writtenDown: writtenDown / ranks };
  }, terms);
}
