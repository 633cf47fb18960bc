import { conditionalSampler } from "../copulas/conditional";
import type { Copula } from "../copulas/copula";
import { type RowSampler, rowSampler } from "../copulas/sampler";
import { RandomStream } from "../math/random";
import type { Steps } from "../steps";

export interface SampleRequest {
  readonly copula: Copula;
  readonly rows: number;
  /** For each name its fixed uniform, or 0 where it is free. */
  readonly given: readonly number[];
  readonly seed: number;
}

const CELLS_PER_PAUSE = 1000;

/** A column for each name. More rows leave the first ones as they were. */
export function* drawColumns(
  draw: RowSampler,
  random: RandomStream,
  rows: number,
  names: number,
): Steps<Float64Array[]> {
  const columns = Array.from({ length: names }, () => new Float64Array(rows));
  const drawn = new Float64Array(names);
  const pause = Math.ceil(CELLS_PER_PAUSE / names);
  for (let row = 0; row < rows; row++) {
    draw(random, drawn);
    for (let name = 0; name < names; name++) columns[name][row] = drawn[name];
    if (row % pause === 0) yield row / rows;
  }
  return columns;
}

function samplerOf({ copula, given }: SampleRequest): RowSampler {
  const fixed = [...given.keys()].filter((name) => given[name] > 0);
  if (fixed.length === 0) return rowSampler(copula, given.length);
  const draw = conditionalSampler(copula, given.length, fixed)(fixed.map((name) => given[name]));
  return (random, row) => draw(() => random.uniform(), row as Float64Array);
}

export function* sampleCopula(request: SampleRequest): Steps<Float64Array[]> {
  return yield* drawColumns(samplerOf(request), new RandomStream(request.seed), request.rows, request.given.length);
}
