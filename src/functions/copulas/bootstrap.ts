import { DeskError } from "../../engine/errors";
import type { FitTest, TestRequest } from "../../engine/statistics/goodness";
import type { Job } from "../../runtime/task";
import { BOOTSTRAP_FIT, testCost } from "../../runtime/tasks/statistics";
import { blockLength, blockSizeFor, runBlocks } from "../simulation/blocks";
import { partOf } from "../simulation/simulate";

/** With more histories than this share left without a fit, the others are no fair sample. */
const MOST_UNFITTED = 0.1;

export interface Bootstrap {
  readonly histories: number;
  readonly seed: number;
}

/** The job, for the work ahead of a bootstrap. That is a small part of the whole, so it shows no progress. */
export function beforeBootstrap(job: Job, { histories }: Bootstrap): Job {
  if (histories === 0) return job;
  job.report({ fraction: 0 });
  return partOf(job, () => {});
}

/**
 * The tests, with the p-values of a parametric bootstrap: (1 + histories that fit no better) / (1 + histories).
 * `requestOf` says how each test's copula came about. A family that `auto` chose is not chosen again.
 */
export async function bootstrapTests<Test extends FitTest>(
  job: Job,
  tests: readonly Test[],
  requestOf: (test: number) => TestRequest,
  { histories, seed }: Bootstrap,
): Promise<readonly Test[]> {
  if (histories === 0) return tests;
  const size = blockSizeFor(testCost(requestOf(0)), histories);
  const blocksEach = Math.ceil(histories / size);
  const tallies = tests.map(() => ({ worse: 1, all: 1 }));
  await runBlocks(job, {
    task: BOOTSTRAP_FIT,
    count: tests.length * blocksEach,
    request(block) {
      const [test, own] = [Math.floor(block / blocksEach), block % blocksEach];
      const [request, { copula }] = [requestOf(test), tests[test]];
      const model = request.model ?? { family: copula.family, survival: copula.survival, parameters: {} };
      return { ...request, model, copula, seed, first: own * size, count: blockLength(histories, size, own) };
    },
    merge(statistics, block) {
      const test = Math.floor(block / blocksEach);
      tallies[test].worse += statistics.filter((statistic) => statistic >= tests[test].statistic).length;
      tallies[test].all += statistics.length;
    },
    progress(fraction) {
      if (tests.length > 1) return { fraction };
      const [{ worse, all }] = tallies;
      const value = worse / all;
      return { fraction, estimate: { label: "PValue", value, error: Math.sqrt((value * (1 - value)) / all) } };
    },
  });
  return tests.map((test, k) => {
    const { worse, all } = tallies[k];
    const unfitted = histories + 1 - all;
    if (unfitted <= MOST_UNFITTED * histories) return { ...test, pValue: worse / all };
    throw new DeskError(
      `option bootstrap: ${test.copula.family} could not be fitted to ${unfitted} of ${histories} simulated histories, ` +
        "as the rows are too few for such strong dependence. Add rows.",
      "no-solution",
    );
  });
}
