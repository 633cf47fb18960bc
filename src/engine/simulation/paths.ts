import type { Steps } from "../steps";
import { Batch } from "./batch";
import type { LatentNames } from "./latent-names";
import { pathCost } from "./model";
import { REPLICATES, type Sampling, type Stretch, dealtTo } from "./sampling";

/** The rough milliseconds between pauses. */
const SLICE = 3;

/** The points of one stream from `start` up to `end`. */
export interface Points extends Stretch {
  readonly stream: number;
}

/** Shows `visit` every batch of these points' paths, with the place of its stream among them. */
export function* visitPaths(
  names: LatentNames,
  sampling: Sampling,
  streams: readonly Points[],
  visit: (batch: Batch, place: number) => void,
  payoffCost = 0,
): Steps<void> {
  const cost = pathCost(names.model, 2 * names.classes.length - 1) + payoffCost;
  let [batch, spent] = [new Batch(names, sampling), 0];
  for (const [place, { stream, start, end }] of streams.entries()) {
    for (let index = start; index < end; index += batch.size) {
      const pauses = spent > SLICE;
      if (pauses) {
        yield;
        [batch, spent] = [new Batch(names, sampling), 0];
      }
      if (pauses || index === start) batch.useStream(stream, end);
      batch.draw(index, Math.min(batch.capacity, end - index));
      visit(batch, place);
      spent += batch.size * cost;
    }
  }
}

/** What is measured on the paths. */
export interface PathPayoff {
  readonly size: number;
  /** The rough milliseconds that it adds to a path, if they are many. */
  readonly cost?: number;
  /** Adds every path's values, times its weight, to `sums`. */
  add(batch: Batch, sums: Float64Array): void;
}

/** For each replicate, a payoff's weighted sums over some paths, and last the number of those paths. */
export type Sums = readonly Float64Array[];

export function* sumPaths(names: LatentNames, sampling: Sampling, stretch: Stretch, payoff: PathPayoff): Steps<Sums> {
  const sums = Array.from({ length: REPLICATES }, () => new Float64Array(payoff.size + 1));
  const streams = sums.map((_, stream) => ({
    stream,
    start: dealtTo(stream, stretch.start),
    end: dealtTo(stream, stretch.end),
  }));
  const visit = (batch: Batch, replicate: number): void => {
    payoff.add(batch, sums[replicate]);
    sums[replicate][payoff.size] += batch.size;
  };
  yield* visitPaths(names, sampling, streams, visit, payoff.cost);
  return sums;
}
