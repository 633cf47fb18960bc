// The distribution of a sum of defaults at one date, from its transform.
import { type Joining, expectTransform } from "../../loss/transform/expect";
import { LatticeInversion, rangeOfSum } from "../../loss/transform/inversion";
import type { Summands, Waves } from "../../loss/transform/node-transforms";
import { sum } from "../../math/lists";
import type { Steps } from "../../steps";
import { PROBABILITY_TOLERANCE } from "../accuracy";
import type { Distribution } from "../distribution";

/** Without a common unit, the range is cut into this many steps, and blurred by this many of them. */
const STEPS = 2000;
const BLUR = 1.5;
/** Of the probabilities of a blurred distribution. */
const BLURRED_TOLERANCE = 1e-5;

export interface SumAtDate {
  readonly joining: Joining;
  readonly probabilities: readonly number[];
  readonly summands: Summands;
}

/** So much damping leaves only the chance that nothing is added. */
export function nothingAdded({ amounts }: Summands): Waves {
  return {
    damping: 100 / amounts.reduce((least, amount) => (amount > 0 ? Math.min(least, amount) : least), Infinity),
    frequency: 0,
    size: 2,
  };
}

function* expectMasses(
  { joining, probabilities, summands }: SumAtDate,
  waves: readonly Waves[],
  states: number,
  massesOf: (transform: Float64Array) => number[],
  tolerance: number,
): Steps<number[]> {
  // The running totals are what must be accurate, since small errors could add up in them.
  const read = (transform: Float64Array): number[] => {
    let total = 0;
    return massesOf(transform).map((mass) => (total += mass));
  };
  const { values } = yield* expectTransform(
    joining,
    probabilities,
    { summands, waves },
    { size: states, bound: 1, read },
    tolerance,
  );
  return values.map((total, state) => Math.max(total - (values[state - 1] ?? 0), 0));
}

export function massesOnLattice(at: SumAtDate, lattice: LatticeInversion, tolerance: number): Steps<number[]> {
  return expectMasses(at, lattice.waves, lattice.states, (transform) => lattice.massesOf(transform), tolerance);
}

/** Exact on a lattice. Otherwise each loss but 0 is spread over a few steps by a Gaussian, which keeps the mean. */
export function* distributionOfSum(at: SumAtDate): Steps<Distribution> {
  const exact = LatticeInversion.of(at.summands);
  if (exact) {
    const probabilities = yield* massesOnLattice(at, exact, PROBABILITY_TOLERANCE / 2);
    return { values: probabilities.map((_, state) => state * exact.unit), probabilities };
  }
  const unit = rangeOfSum(at.summands)[1] / STEPS;
  const margin = 16;
  const lattice = new LatticeInversion(unit, -margin * unit, STEPS + 2 * margin + 1);
  const [{ frequency, size }] = lattice.waves;
  const massesOf = (transform: Float64Array): number[] => {
    const none = transform[2 * size];
    const blurred = transform
      .subarray(0, 2 * size)
      .map((part, j) => (j % 2 ? part : part - none) * Math.exp(-0.5 * (BLUR * unit * frequency * (j >> 1)) ** 2));
    const masses = lattice.massesOf(blurred);
    const inside = masses.slice(margin, margin + STEPS + 1);
    inside[0] += none + sum(masses.slice(0, margin));
    inside[STEPS] += sum(masses.slice(margin + STEPS + 1));
    return inside;
  };
  const probabilities = yield* expectMasses(
    at,
    [...lattice.waves, nothingAdded(at.summands)],
    STEPS + 1,
    massesOf,
    BLURRED_TOLERANCE,
  );
  return { values: probabilities.map((_, state) => state * unit), probabilities };
}
