// The tail of a loan pool's loss, for sectors, counted rows and very many names.
import { Refusal } from "../../errors";
import { expectSlopes, expectTransform } from "../../loss/transform/expect";
import { BIAS_A_GAP, type CapWeights, LatticeInversion, SeriesInversion } from "../../loss/transform/inversion";
import { BY_AMOUNT, SLOPE_KINDS, type Waves, meanBy, waveCount } from "../../loss/transform/node-transforms";
import { sum } from "../../math/lists";
import { findRoot } from "../../math/roots";
import { type SumAtDate, massesOnLattice, nothingAdded } from "../../pricing/loans/loan-distribution";
import { joiningOf } from "../../pricing/loans/loan-total";
import type { Steps } from "../../steps";
import type { CreditRequest, Exposures, LossRisk } from "./exposures";

/** Of the shortfall. */
const BIAS = 1e-4;
/** The error in probabilities, as a share of the tail's. */
const TOLERANCE = 1e-5;
const MOST_ROUNDS = 14;

interface FoundTail extends Omit<LossRisk, "deviation"> {
  /** The weights of being in the tail, on these waves. */
  readonly inTail: { readonly waves: readonly Waves[]; readonly weights: Float64Array };
}

function* transformAt(
  { joining, probabilities, summands }: SumAtDate,
  waves: readonly Waves[],
  tolerance: number,
  watched: (transform: Float64Array) => number[] = () => [],
): Steps<Float64Array> {
  const size = 2 * waveCount(waves);
  // The transform rides along at a scale that no rule minds. What is watched decides the rule.
  const scale = watched(new Float64Array(size)).length > 0 ? 1e-100 : 1;
  const read = (transform: Float64Array): number[] => [...transform.map((part) => scale * part), ...watched(transform)];
  const { values } = yield* expectTransform(
    joining,
    probabilities,
    { summands, waves },
    { size: read(new Float64Array(size)).length, bound: 1, read },
    tolerance,
  );
  return Float64Array.from(values.slice(0, size), (part) => part / scale);
}

/** The standard deviation, from the transform's fall at two slow waves, and the chance of no loss. */
function* outlineOf(at: SumAtDate, total: number): Steps<{ deviation: number; none: number }> {
  const frequency = 0.1 / total;
  const transform = yield* transformAt(at, [{ damping: 0, frequency, size: 4 }, nothingAdded(at.summands)], 1e-11);
  const variance = (m: number): number =>
    (-2 * Math.log(Math.hypot(transform[2 * m], transform[2 * m + 1]) / transform[0])) / (m * frequency) ** 2;
  return { deviation: Math.sqrt(Math.max((4 * variance(1) - variance(2)) / 3, 0)), none: transform[8] };
}

function* tailOnLattice(at: SumAtDate, lattice: LatticeInversion, chance: number): Steps<FoundTail> {
  const tolerance = Math.max(0.01 * TOLERANCE * chance, 1e-14);
  const masses = yield* massesOnLattice(at, lattice, tolerance);
  let [cut, above, excess] = [masses.length - 1, 0, 0];
  for (; cut > 0 && above + masses[cut] <= chance + tolerance; excess += above) above += masses[cut--];
  const share = Math.max(chance - above, 0) / masses[cut];
  const shortfall = lattice.unit * (cut + excess / chance);
  const weights = lattice.weightsOfPayoff((_, state) => (state > cut ? 1 : state === cut ? share : 0));
  return {
    valueAtRisk: lattice.unit * cut,
    shortfall,
    error: (tolerance / chance) * shortfall,
    inTail: { waves: lattice.waves, weights },
  };
}

/** Each series shows where the quantile is, so that the next has it near the middle of its period. */
function* tailBySeries(at: SumAtDate, chance: number, expectedLoss: number, bound: number): Steps<FoundTail> {
  const tolerance = Math.max(TOLERANCE * chance, 1e-14);
  for (let round = 0, top = bound, guess = bound / 2, fineness = 1.5; round < MOST_ROUNDS; round++) {
    const series = new SeriesInversion(at.summands, [top, 0.6 * top], fineness);
    const weightsAt = (strike: number): Required<CapWeights> => series.weightsOf([{ strike, coefficient: 1 }]);
    const near = weightsAt(guess);
    const transform = yield* transformAt(at, series.waves, tolerance, (own) => [
      meanBy(near.value, own) / guess,
      0.1 * meanBy(near.slope, own),
    ]);
    const excessAt = (strike: number): number => 1 - meanBy(weightsAt(strike).slope, transform) - chance;
    const quantile =
      excessAt(top) > 0
        ? top
        : excessAt(0.1 * top) <= 0
          ? 0.1 * top
          : findRoot(excessAt, 0.1 * top, top, { tolerance: 1e-9 * top });
    const { value, slope, gap } = weightsAt(quantile);
    const shortfall = quantile + (expectedLoss - quantile - meanBy(value, transform)) / chance;
    const bias = (BIAS_A_GAP * Math.abs(meanBy(gap, transform))) / chance;
    const isPlaced = quantile > 0.6 * top && (quantile < top || top >= bound) && Math.abs(quantile / guess - 1) < 0.02;
    if (isPlaced && bias <= BIAS * shortfall) {
      // One less the chance of being below: the transform at no frequency and no damping is the one.
      const weights = Float64Array.of(...slope.map((weight) => -weight), 1, 0, 0, 0);
      const waves = [...series.waves, { damping: 0, frequency: 0, size: 2 }];
      return {
        valueAtRisk: quantile,
        shortfall,
        error: bias + (tolerance / chance) * shortfall,
        inTail: { waves, weights },
      };
    }
    if (isPlaced) fineness *= 2.5;
    else [top, guess] = [Math.min((quantile < top ? 1.2 : 2) * quantile, bound), quantile];
    yield 1 - 0.6 ** (round + 1);
  }
  throw new Refusal({
    kind: "no-solution",
    problem: "The value at risk cannot be located by quadrature.",
    remedies: ["simulate"],
  });
}

export function* loanRisk(
  { positions, amounts, probabilities, expectedLoss }: Exposures,
  counts: readonly number[],
  { copula, confidence, byName }: CreditRequest,
): Steps<LossRisk> {
  const summands = { amounts: amounts.map((amount, i) => amount / counts[i]), counts };
  const at = { joining: joiningOf(copula, positions), probabilities, summands };
  const [total, chance] = [sum(amounts), 1 - confidence];
  const { deviation, none } = yield* outlineOf(at, total);
  const everyLoss = amounts.map((amount, i) => amount * probabilities[i]);
  if (none >= confidence)
    return {
      deviation,
      valueAtRisk: 0,
      shortfall: expectedLoss / chance,
      error: 0,
      tailLosses: byName ? everyLoss : undefined,
    };
  const lattice = LatticeInversion.of(summands);
  // By Cantelli's inequality.
  const bound = 1.001 * Math.min(expectedLoss + deviation / Math.sqrt(chance), total);
  const { inTail, ...tail } = yield* lattice
    ? tailOnLattice(at, lattice, chance)
    : tailBySeries(at, chance, expectedLoss, bound);
  if (!byName) return { deviation, ...tail };
  const { waves, weights } = inTail;
  const slopes = yield* expectSlopes(
    at.joining,
    probabilities,
    { summands, waves },
    { value: weights, slope: weights },
    Math.max(10 * TOLERANCE * chance, 1e-13),
  );
  return {
    deviation,
    ...tail,
    tailLosses: amounts.map((amount, i) => amount * Math.max(slopes[SLOPE_KINDS * i + BY_AMOUNT], 0)),
  };
}
