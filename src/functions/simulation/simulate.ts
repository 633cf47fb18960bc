// Runs a planned simulation on all workers, for a number of paths or until its error is small enough.
import { withCommas } from "../../cells/cell";
import { BASIS_POINT } from "../../cells/numbers";
import type { Engine } from "../../cells/pricing/method";
import { MOST_PATHS, USUAL_PATHS } from "../../cells/simulation";
import { DeskError } from "../../engine/errors";
import { addSums } from "../../engine/simulation/estimate";
import type { Sums } from "../../engine/simulation/paths";
import type { Estimate, Job } from "../../runtime/task";
import type { Planned, Simulation } from "../../runtime/tasks/simulation";
import { blockLength, runBlocks } from "./blocks";

/** The rough milliseconds of a block: long beside its trip to a worker, and short enough to share out. */
const BLOCK_COST = 16;
const FEWEST_IN_BLOCK = 2 ** 11;
/** An error from fewer paths is too rough to stop on. */
const FEWEST_TO_STOP = 2 ** 14;

export interface Watch {
  /** What the pane shows meanwhile. */
  estimate?(sums: readonly Sums[]): Estimate | undefined;
  /** The largest standard error of a spread, for `tolerance=`. */
  error?(sums: readonly Sums[]): number;
}

function outOfReach(error: number, tolerance: number, paths: number, most: number): DeskError {
  const inBasisPoints = (spread: number): number => Number((spread / BASIS_POINT).toPrecision(2));
  return new DeskError(
    `option tolerance: ${inBasisPoints(tolerance)} bp cannot be met within ${withCommas(most)} paths. The standard ` +
      `error is ${inBasisPoints(error)} bp after ${withCommas(paths)}. ` +
      `Write a larger tolerance${most < MOST_PATHS ? ", or more paths" : ""}.`,
    "no-solution",
  );
}

/** Returns the sums of each pass. */
export async function simulate<Plan extends Planned>(
  job: Job,
  { summing }: Pick<Simulation<never, Plan>, "summing">,
  plan: Plan,
  engine: Engine,
  watch: Watch = {},
): Promise<readonly Sums[]> {
  const tolerance = watch.error && engine.accuracy?.absolute;
  const most = engine.paths ?? (tolerance ? MOST_PATHS : USUAL_PATHS);
  const cost = Math.max(summing.cost({ plan, stretch: { start: 0, end: 1 } }), 1e-4);
  const size = Math.max(FEWEST_IN_BLOCK, 2 ** Math.round(Math.log2(BLOCK_COST / cost)));
  let totals: readonly Sums[] = [];
  let paths = 0;
  let needed = most;
  let isMet = false;

  // Looking only as the paths double keeps Sobol points even, and gives luck few chances to stop a run early.
  const look = (block: number): void => {
    const isDoubled = (block & (block + 1)) === 0 && paths >= FEWEST_TO_STOP;
    if (!tolerance || !(isDoubled || paths === most)) return;
    const error = watch.error!(totals);
    isMet = error <= tolerance;
    needed = Math.min(most, paths * 2 ** Math.max(1, Math.ceil(2 * Math.log2(error / tolerance))));
    const atBest = error * (engine.sampling.sampler === "sobol" ? paths / most : Math.sqrt(paths / most));
    if (!isMet && (paths === most || atBest > 2 * tolerance)) throw outOfReach(error, tolerance, paths, most);
  };
  let fraction = 0;
  await runBlocks(job, {
    task: summing,
    count: Math.ceil(most / size),
    request: (block) => ({
      plan,
      stretch: { start: block * size, end: block * size + blockLength(most, size, block) },
    }),
    merge(sums, block) {
      totals.forEach((total, pass) => addSums(total, sums[pass]));
      if (block === 0) totals = sums;
      paths += blockLength(most, size, block);
      look(block);
    },
    isEnough: tolerance ? () => isMet : undefined,
    progress: () => ({
      fraction: (fraction = isMet ? 1 : Math.max(fraction, paths / needed)),
      estimate: watch.estimate?.(totals),
    }),
  });
  return totals;
}

/** The job as one of its parts sees it, whose progress is then given to `report`. */
export function partOf(job: Job, report: Job["report"]): Job {
  return { context: job.context, parallelism: job.parallelism, run: (task, request) => job.run(task, request), report };
}
