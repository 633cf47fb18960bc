import type { PricingContext } from "../../context";
import { selectNames } from "../../copulas/copula";
import { sum } from "../../math/lists";
import type { Batch } from "../../simulation/batch";
import { meanOf, standardError } from "../../simulation/estimate";
import { LatentNames } from "../../simulation/latent-names";
import type { PathModel } from "../../simulation/model";
import { type PathPayoff, type Sums, sumPaths, visitPaths } from "../../simulation/paths";
import { planPaths } from "../../simulation/pilot";
import { REPLICATES, type Sampling, type Stretch } from "../../simulation/sampling";
import type { Steps } from "../../steps";
import { type Exposures, type LossRisk, type CreditRequest, exposuresOf } from "./exposures";

export interface SimulatedCreditRequest extends CreditRequest {
  readonly sampling: Sampling;
}

/** The bin that holds the quantile, and the share of it that is in the tail. */
interface Cut {
  readonly bin: number;
  readonly share: number;
}

export interface CreditPlan {
  readonly sampling: Sampling;
  readonly exposures: Exposures;
  readonly chance: number;
  /** None if nothing can be lost. */
  readonly passes: readonly { readonly model: PathModel }[];
  /** Bins are even in asinh((loss − centre) / width), so they are narrowest where the quantile is expected. */
  readonly centre: number;
  readonly width: number;
  /** Once it is known, the same paths are drawn again for each name's part of the tail. */
  readonly cut?: Cut;
}

const BINS = 1024;
const TRIAL_PATHS = 2048;
/** Past the streams of the replicates and of the tilts' own trials. */
const FIRST_TRIAL_STREAM = 2 * REPLICATES;
/** One trial run sees this much further into the tail than it was aimed. */
const TRIAL_REACH = 100;

function visitLosses(batch: Batch, see: (loss: number, weight: number, start: number, end: number) => void): void {
  const { amounts } = batch.names.model;
  for (let path = 0, next = 0; path < batch.size; path++) {
    const start = next;
    let loss = 0;
    for (; next < batch.ends[path]; next++) loss += amounts[batch.defaults[next]];
    see(loss, batch.weights[path], start, next);
  }
}

/** The loss that a short run exceeds with each chance. */
function* tryQuantiles(model: PathModel, sampling: Sampling, round: number): Steps<(chance: number) => number> {
  const paths: { loss: number; weight: number }[] = [];
  const points = [{ stream: FIRST_TRIAL_STREAM + round, start: 0, end: TRIAL_PATHS }];
  yield* visitPaths(new LatentNames(model), sampling, points, (batch) =>
    visitLosses(batch, (loss, weight) => paths.push({ loss, weight })),
  );
  paths.sort((a, b) => b.loss - a.loss);
  return (chance) => {
    let above = 0;
    return paths.find(({ weight }) => (above += weight) > chance * TRIAL_PATHS)?.loss ?? 0;
  };
}

/** Trial runs walk out to the quantile, each tilted towards the furthest loss that the last could place. */
export function* planCreditRisk(
  { underlying, copula, confidence, sampling }: SimulatedCreditRequest,
  context: PricingContext,
): Steps<CreditPlan> {
  const exposures = exposuresOf(underlying, context);
  const { positions, probabilities, amounts } = exposures;
  const plan = { sampling, exposures, chance: 1 - confidence };
  if (positions.length === 0) return { ...plan, passes: [], centre: 0, width: 1 };
  const stated = { copula: selectNames(copula, positions), probabilities, amounts };
  let model = (yield* planPaths(stated, [], { ...sampling, importance: false })).plain;
  let quantileAt = yield* tryQuantiles(model, sampling, 0);
  // The nearer triggers stay, for the losses that make up the variance.
  const triggers: number[] = [];
  for (let round = 1, aim = 1; sampling.importance && aim > 1.01 * plan.chance; round++) {
    aim = Math.max(aim / TRIAL_REACH, plan.chance);
    triggers.push(quantileAt(aim));
    // A tilted model's copula already has the loadings that a matrix takes long to give.
    const { tilted } = yield* planPaths(model.tilts.length > 0 ? model : stated, triggers, sampling);
    model = tilted ?? model;
    quantileAt = yield* tryQuantiles(model, sampling, round);
  }
  const spread = quantileAt(plan.chance / 2) - quantileAt(2 * plan.chance);
  return { ...plan, passes: [{ model }], centre: quantileAt(plan.chance), width: Math.max(spread, amounts[0]) / 4 };
}

function binsOf({ exposures, centre, width }: CreditPlan): (loss: number) => number {
  const stretched = (loss: number): number => Math.asinh((loss - centre) / width);
  const [start, end] = [stretched(0), stretched(sum(exposures.amounts))];
  // Bin 0 is for no loss at all.
  return (loss) => (loss === 0 ? 0 : 1 + Math.floor(((BINS - 1.5) * (stretched(loss) - start)) / (end - start)));
}

/** Each bin's probability, then each bin's expected loss, then the variance. */
function histogram(plan: CreditPlan): PathPayoff {
  const binOf = binsOf(plan);
  return {
    size: 2 * BINS + 1,
    add: (batch, sums) =>
      visitLosses(batch, (loss, weight) => {
        const bin = binOf(loss);
        sums[bin] += weight;
        sums[BINS + bin] += weight * loss;
        sums[2 * BINS] += weight * (loss - plan.exposures.expectedLoss) ** 2;
      }),
  };
}

/** Each name's chance of defaulting in the tail. */
function tailDefaults(plan: CreditPlan, cut: Cut): PathPayoff {
  const binOf = binsOf(plan);
  return {
    size: plan.exposures.amounts.length,
    add: (batch, sums) =>
      visitLosses(batch, (loss, weight, start, end) => {
        const bin = binOf(loss);
        const inTail = bin > cut.bin ? weight : cut.share * weight;
        for (let next = start; bin >= cut.bin && next < end; next++) sums[batch.defaults[next]] += inTail;
      }),
  };
}

export function* sumCreditPaths(plan: CreditPlan, stretch: Stretch): Steps<Sums[]> {
  const payoff = plan.cut ? tailDefaults(plan, plan.cut) : histogram(plan);
  return [yield* sumPaths(new LatentNames(plan.passes[0].model), plan.sampling, stretch, payoff)];
}

/** From the sums of a plan without a cut. The quantile is the mean loss of its bin, which is exact for an atom. */
export function simulatedRisk({ chance }: CreditPlan, sums: Sums): LossRisk & { readonly cut: Cut } {
  const mean = (index: number): number => meanOf(sums, index).value;
  let [bin, above] = [BINS - 1, 0];
  while (bin > 0 && above + mean(bin) <= chance) above += mean(bin--);
  const valueAtRisk = bin > 0 ? mean(BINS + bin) / mean(bin) : 0;
  const excesses = sums.map((row) => {
    const excess = sum(row.subarray(BINS + bin + 1, 2 * BINS)) - valueAtRisk * sum(row.subarray(bin + 1, BINS));
    return Float64Array.of(excess, row.at(-1)!);
  });
  const excess = meanOf(excesses, 0);
  return {
    deviation: Math.sqrt(mean(2 * BINS)),
    valueAtRisk,
    shortfall: valueAtRisk + excess.value / chance,
    error: standardError(excess) / chance,
    cut: { bin, share: (chance - above) / mean(bin) },
  };
}

/** From the sums of a plan with a cut. */
export function simulatedTailLosses({ exposures }: CreditPlan, sums: Sums): number[] {
  return exposures.amounts.map((amount, i) => amount * meanOf(sums, i).value);
}
