// A tranche's derivatives by every row of a loan pool, by transforms.
import { PricingContext } from "../../../context";
import { addScaled, zeros } from "../../../loss/integrand";
import { expectSlopes } from "../../../loss/transform/expect";
import {
  BY_AMOUNT,
  BY_PROBABILITY,
  ON_DEFAULT,
  SLOPE_KINDS,
  type Summands,
} from "../../../loss/transform/node-transforms";
import type { ResolvedUnderlying } from "../../../market/underlying";
import { sum } from "../../../math/lists";
import { liveNames, probabilitiesAt } from "../../../pricing/live-names";
import { LoanTotal, refuseRecoveryLevels } from "../../../pricing/loans/loan-total";
import { Stations, runOffGrid } from "../../../pricing/loans/run-off-grid";
import type { Model } from "../../../pricing/model";
import { amountsByRecovery } from "../../../pricing/outcomes";
import { discountingOf } from "../../../pricing/quadrature/time-rule";
import { type Total, settledAmount, sliceEnds } from "../../../products/payoff";
import { type Steps, withoutProgress } from "../../../steps";
import { type Position, legWeights } from "../position";
import { BLOCKS, HAZARD, JUMP, RECOVERY } from "./gradient-profile";
import { type GradientGoal, type ValueGradient, shareAmongPieces } from "./integrate-gradient";

/** A sample's derivatives have no estimate of their series' error, so it is longer than a price's. */
const FINENESS = 2;

/** What each name's default alone writes down of the one contract through a total. */
function atOnceOf(total: Total, { obligors }: ResolvedUnderlying, { amounts }: Summands): number[] {
  const ends = sliceEnds(total.slices[0], settledAmount(total, obligors));
  return amounts.map((amount) => sum(ends.map(({ strike, coefficient }) => coefficient * Math.min(amount, strike))));
}

/** In the blocks of a sample. A jump is that of one loan of its row, and counts from its `atOnce`. */
function* gradientOfTotal(
  loans: LoanTotal,
  byRecovery: readonly number[],
  atOnce: readonly number[],
  time: number,
  tolerance: number,
): Steps<number[]> {
  const { summands, onMean, passes } = loans.decompose(time);
  const probabilities = probabilitiesAt(loans.live.names, time);
  const slopes = probabilities.flatMap((probability, i) =>
    [summands.amounts[i], (1 - probability) * summands.amounts[i], probability].map((part) => onMean[0] * part),
  );
  for (const { joining, problem, weights } of passes)
    addScaled(slopes, yield* expectSlopes(joining, probabilities, problem, weights[0].weights, tolerance));
  const count = probabilities.length;
  const values = zeros(BLOCKS * count);
  probabilities.forEach((probability, i) => {
    values[HAZARD * count + i] =
      time * (1 - probability) * summands.counts[i] * slopes[SLOPE_KINDS * i + BY_PROBABILITY];
    values[JUMP * count + i] = slopes[SLOPE_KINDS * i + ON_DEFAULT] - atOnce[i];
    values[RECOVERY * count + i] = byRecovery[i] * slopes[SLOPE_KINDS * i + BY_AMOUNT];
  });
  return values;
}

/** Rows × stations up to which every station is sampled. */
const EVERY_STATION = 20_000;
/** Of the cells otherwise. A loan's own end puts a kink in its loss, and a step in what is repaid. */
const HALVINGS = { loss: 2, repaid: 4 };

/** The times at which a total is sampled, each with its weight in the position's value. */
function weightedTimes(
  stations: Stations,
  weights: readonly number[],
  rows: number,
  halvings: number,
): [time: number, weight: number][] {
  if (rows * stations.last <= EVERY_STATION) return stations.times.map((time, at) => [time, weights[at]]);
  const gathered = new Map<number, number>();
  for (const cell of stations.firstCells(halvings)) {
    stations
      .gathered(cell, weights)
      .forEach((weight, j) => gathered.set(cell[j], (gathered.get(cell[j]) ?? 0) + weight));
  }
  return [...gathered].map(([at, weight]) => [stations.times[at], weight]);
}

export function* loanGradient(
  totals: readonly Total<number | undefined>[],
  model: Model,
  resolved: ResolvedUnderlying,
  position: Position,
  { relative, atStake }: GradientGoal,
  context: PricingContext,
): Steps<ValueGradient> {
  refuseRecoveryLevels(resolved);
  const {
    premium,
    principal,
    atOnce: worthAtOnce,
  } = legWeights(position, resolved, discountingOf(resolved.schedule, resolved.forwards, context));
  const grid = runOffGrid(resolved, [resolved.schedule]);
  const { names } = liveNames(resolved.obligors);
  const values = zeros(BLOCKS * names.length);
  const pieces = names.map(({ hazard }) => zeros(hazard.rates.length));
  for (const [j, total] of totals.entries()) {
    const loans = new LoanTotal(total, resolved.obligors, model, FINENESS);
    const [atOnce, byRecovery] = [
      atOnceOf(total, resolved, loans.summandsAt(0)),
      amountsByRecovery(loans.live, total.amount),
    ];
    const { payment = 0 } = total;
    atOnce.forEach((part, i) => (values[JUMP * names.length + i] += (payment + worthAtOnce) * part));
    const stations = yield* Stations.of(grid, (time) => loans.meanAt(time));
    const [{ discounted, forgone, risen }] = stations.weights;
    const weights = discounted.map((weight, at) => payment * weight + premium * forgone[at] - principal * risen[at]);
    const times = weightedTimes(stations, weights, names.length, total.repaid ? HALVINGS.repaid : HALVINGS.loss);
    for (const [done, [time, weight]] of times.entries()) {
      if (time === 0 || weight === 0) continue;
      const found = yield* withoutProgress(
        gradientOfTotal(loans, byRecovery, atOnce, time, 0.03 * relative * Math.max(atStake, 1e-6)),
      );
      addScaled(values, found, weight);
      names.forEach(({ hazard }, i) =>
        shareAmongPieces(pieces[i], hazard, time, (weight * found[HAZARD * names.length + i]) / time),
      );
      yield (j + done / times.length) / totals.length;
    }
  }
  return { values, byPiece: () => pieces };
}
