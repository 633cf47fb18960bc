// Means that are linear in the transform of a sum of defaults, over the factors of any copula that quadrature serves.
import type { FactorForm } from "../../copulas/factor-form";
import type { Sectors } from "../../copulas/families/sector";
import { mean } from "../../math/lists";
import { addMultiple, dot } from "../../math/matrix";
import type { Steps } from "../../steps";
import { expectation } from "../expectation";
import { type Expectation, type Integrand, largestSize, zeros } from "../integrand";
import {
  type PayoffWeights,
  SLOPE_KINDS,
  type Summands,
  WORK_A_SLICE,
  type Waves,
  addRowSlopes,
  meanBy,
  nodeTransforms,
  waveCount,
  withKeptGains,
} from "./node-transforms";
import { overSectors } from "./sectors";

export interface Transformed {
  readonly summands: Summands;
  readonly waves: readonly Waves[];
}

/** Payoffs that are linear in a transform. */
export interface Reader {
  readonly size: number;
  /** No payoff is larger than about this. */
  readonly bound: number;
  read(transform: Float64Array): number[];
}

/** How a copula joins the rows: by sectors, or else by a factor form. */
export type Joining = Sectors | FactorForm;

/** Few nodes to a call would spend their time on the waves' table. */
const FEWEST_NODES = 16;

function integrandOf({ summands, waves }: Transformed, effort: number): Pick<Integrand, "crowd" | "nodeCost"> {
  const work = effort * summands.amounts.length * waveCount(waves);
  return { crowd: mean(summands.counts), nodeCost: Math.min(work, WORK_A_SLICE / FEWEST_NODES) };
}

function weightedSum(transforms: readonly Float64Array[], weights: readonly number[], size: number): Float64Array {
  const total = new Float64Array(size);
  transforms.forEach((own, node) => addMultiple(total, weights[node], own));
  return total;
}

export function expectTransform(
  joining: Joining,
  probabilities: readonly number[],
  problem: Transformed,
  reader: Reader,
  tolerance: number,
): Steps<Expectation> {
  if (typeof joining !== "function")
    return overSectors({ ...problem, sectors: joining, probabilities }, reader, tolerance);
  const { summands, waves } = problem;
  const rows = [...probabilities.keys()];
  const sum: Integrand["sum"] = (factor, nodes) => {
    const transforms = nodeTransforms(factor, nodes, rows, summands, waves);
    const [values, checks] = [nodes.weights, nodes.checks].map((weights) =>
      reader.read(weightedSum(transforms, weights, 2 * waveCount(waves))),
    );
    return { values, checks, errors: zeros(reader.size) };
  };
  return expectation(
    joining(probabilities),
    { ...integrandOf(problem, 1), size: reader.size, bound: reader.bound, differentiates: false, sum },
    tolerance,
  );
}

/** For one loan of each row, the `SLOPE_KINDS` of a payoff that is about 1 in size. */
export function* expectSlopes(
  joining: Joining,
  probabilities: readonly number[],
  problem: Transformed,
  payoff: PayoffWeights,
  tolerance: number,
): Steps<number[]> {
  if (typeof joining !== "function") {
    const reader = { size: 1, bound: 1, read: (transform: Float64Array) => [meanBy(payoff.value, transform)] };
    return yield* (yield* overSectors({ ...problem, sectors: joining, probabilities }, reader, 0.1 * tolerance)).slopes(
      payoff,
    );
  }
  const { summands, waves } = problem;
  const rows = [...probabilities.keys()];
  const size = SLOPE_KINDS * rows.length;
  // The rule is judged by the first two kinds, each scaled to the size of the payoff. The slope's leaps would spoil it.
  const scales = [
    Math.max(dot(probabilities, summands.counts), 1),
    Math.max(dot(probabilities, summands.counts), 1),
    1e-3 * largestSize(summands.amounts),
  ];
  const sum: Integrand["sum"] = (own, nodes) => {
    const [factor, sums] = [withKeptGains(own), { values: zeros(size), checks: zeros(size), errors: zeros(size) }];
    addRowSlopes(
      sums,
      factor,
      nodes,
      rows,
      summands,
      waves,
      payoff,
      nodeTransforms(factor, nodes, rows, summands, waves),
    );
    for (let j = 0; j < size; j++)
      [sums.values[j], sums.checks[j]] = [
        sums.values[j] * scales[j % SLOPE_KINDS],
        sums.checks[j] * scales[j % SLOPE_KINDS],
      ];
    return sums;
  };
  const integrand = { ...integrandOf(problem, 4), size, bound: 1, tailBound: 1e3, differentiates: true, sum };
  const { values } = yield* expectation(joining(probabilities), integrand, tolerance);
  return values.map((value, j) => value / scales[j % SLOPE_KINDS]);
}
