import { locateNames, scoreCount } from "../copulas/latent-form";
import { mean } from "../math/matrix";
import { RandomStream } from "../math/random";
import { NORMAL } from "../math/symmetric";
import { type Steps, within } from "../steps";
import { empiricalGrowth, type Growth, lognormalGrowth } from "./growth";
import { LossTail, type TailRisk } from "./loss-tail";
import { type ModelRequest, settleCopula } from "./model";

/** The observations are the log returns of whole periods. */
export interface RiskRequest extends ModelRequest {
  /** Black–Scholes, which takes no notice of the model. */
  readonly isLognormal: boolean;
  /** They add up to 1. */
  readonly weights: readonly number[];
  readonly confidence: number;
  readonly paths: number;
  readonly seed: number;
}

const WORK_PER_PAUSE = 100_000;
const FEWEST_BATCH_PATHS = 1e6;
/** A quantile with this many paths beyond it is biased by about a 10,000th of the gap from VaR to ES. */
const FEWEST_BATCH_TAIL = 1e4;

/** A long run is split into even batches, whose results are averaged, so that memory does not grow with it. */
export function batchCount({ paths, confidence }: RiskRequest): number {
  return Math.max(1, Math.floor(paths / Math.max(FEWEST_BATCH_PATHS, FEWEST_BATCH_TAIL / (1 - confidence))));
}

export function meanRisk(batches: readonly TailRisk[]): TailRisk {
  const meanOf = (value: (risk: TailRisk) => number): number => mean(batches.map(value));
  return {
    valueAtRisk: meanOf(({ valueAtRisk }) => valueAtRisk),
    shortfall: meanOf(({ shortfall }) => shortfall),
    error: Math.sqrt(meanOf(({ error }) => error * error) / batches.length),
  };
}

function* growthOf(request: RiskRequest): Steps<Growth> {
  const { observations, weights } = request;
  if (request.isLognormal) return yield* lognormalGrowth(observations.series, weights);
  return empiricalGrowth(yield* settleCopula(request), observations.series, weights);
}

/** Returns the function that adds so many paths' losses to the tail. */
function lossSampler({ form, worth }: Growth, random: RandomStream, tail: LossTail): (paths: number) => void {
  const { noise, margins } = form;
  const scores = new Float64Array(scoreCount(form));
  const [latents, scales] = [new Float64Array(margins.length), new Float64Array(margins.length)];
  return (paths) => {
    for (let path = 0; path < paths; path++) {
      for (let k = 0; k < scores.length; k++) scores[k] = random.normal();
      locateNames(form, scores, latents, scales);
      for (let name = 0; name < latents.length; name++) {
        if (scales[name] === 0) continue;
        latents[name] += scales[name] * (noise === NORMAL ? random.normal() : noise.quantile(random.uniform()));
      }
      tail.add(1 - worth(latents));
    }
  };
}

function* simulateBatch(growth: Growth, request: RiskRequest, batch: number): Steps<TailRisk> {
  const paths = Math.ceil(request.paths / batchCount(request));
  const tail = new LossTail(paths, request.confidence);
  const simulate = lossSampler(growth, new RandomStream(request.seed, batch), tail);
  const stride = Math.ceil(WORK_PER_PAUSE / (request.weights.length * (5 + growth.form.loadings.length / 5)));
  for (let done = 0; done < paths; done += stride) {
    simulate(Math.min(stride, paths - done));
    yield done / paths;
  }
  return tail.risk();
}

/** The risk of the loss 1 − Σ wᵢ exp(xᵢ) over one period, by plain Monte Carlo: one batch of it, or else all. */
export function* simulateRisk(request: RiskRequest & { batch?: number }): Steps<TailRisk> {
  const fitted = request.isComplete || request.isLognormal ? 0 : 0.5;
  const growth = yield* within(growthOf(request), 0, fitted);
  const batches = request.batch === undefined ? [...new Array(batchCount(request)).keys()] : [request.batch];
  const risks: TailRisk[] = [];
  for (const batch of batches) risks.push(yield* within(simulateBatch(growth, request, batch), fitted, 1));
  return meanRisk(risks);
}

export function realLoss({ observations: { series }, weights }: RiskRequest, period: number): number {
  return series.reduce((loss, values, name) => loss - weights[name] * Math.expm1(values[period]), 0);
}
