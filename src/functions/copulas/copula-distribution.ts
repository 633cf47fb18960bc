import { wordOption } from "../../cells/copula/fit";
import { readCopula } from "../../cells/copula/read";
import { readCubePoints } from "../../cells/history/points";
import { onlyCell } from "../../cells/market/maturity";
import { readWholeNumber } from "../../cells/numbers";
import { MOST_RESULT_CELLS } from "../../cells/shape";
import { PATHS, SEED, USUAL_SEED } from "../../cells/simulation";
import { DIMENSION, readSampled } from "../../cells/statistics/given";
import { CUMULATIVE, SAMPLE_COPULA } from "../../runtime/tasks/statistics";
import { blockSizeFor, runBlocks } from "../simulation/blocks";
import type { DeskFunction } from "../declaration";
import { COPULA } from "../parameters";
import { checkResultSize } from "../calls/spill-check";

const SAMPLE: DeskFunction = {
  name: "COPULA.SAMPLE",
  summary: "Draws rows of uniforms from a copula, perhaps with some columns held at given values.",
  keywords: ["simulation", "Monte Carlo", "random numbers", "scenarios", "conditional sampling"],
  parameters: [
    COPULA,
    { name: "rows", help: "How many rows to draw." },
    { name: "given", help: "A row of fixed values between 0 and 1, blank or 0 where free.", optional: true },
  ],
  options: [DIMENSION, SEED],
  example: ["clayton(theta=2)", 5],
  async evaluate([copula, count, given], options, job) {
    const rows = readWholeNumber(onlyCell(count, "rows"), "rows", 1, MOST_RESULT_CELLS);
    const sampled = readSampled(copula, given, options);
    checkResultSize(rows, sampled.given.length);
    const columns = await job.run(SAMPLE_COPULA, { ...sampled, rows, seed: options.get(SEED) ?? USUAL_SEED });
    return Array.from({ length: rows }, (_, row) => columns.map((column) => column[row]));
  },
};

const SHOW = wordOption(
  "show",
  ["value", "error"],
  "The value (the default), or its standard error. That is 0 unless the value is simulated, as for a large matrix.",
);

const USUAL_CDF_PATHS = 500_000;
const CDF_PATHS = { ...PATHS, help: "The fewest Sobol points for a value that is simulated: 500,000 by default." };

/** Milliseconds below which the points are not shared out among the workers. */
const QUICK = 50;

const CDF: DeskFunction = {
  name: "COPULA.CDF",
  summary: "The probability that every uniform of a copula is at or below its coordinate, for each row of points.",
  keywords: ["cumulative distribution", "joint probability"],
  parameters: [{ name: "points", help: "One point a row, each coordinate from 0 to 1." }, COPULA],
  options: [SHOW, CDF_PATHS, SEED],
  example: [[[0.2, 0.3]], "clayton(theta=2)"],
  async evaluate([range, copula], options, job) {
    const names = readCubePoints(range);
    const points = Array.from(names.columns[0], (_, row) => names.columns.map((column) => column[row]));
    const [paths, seed] = [options.get(CDF_PATHS) ?? USUAL_CDF_PATHS, options.get(SEED) ?? USUAL_SEED];
    const request = { copula: readCopula(copula, names), points, paths, seed };
    const cost = CUMULATIVE.cost(request);
    const size = cost < QUICK ? points.length : blockSizeFor(cost / points.length, points.length);
    const shown = options.get(SHOW) ?? "value";
    const spill: number[][] = [];
    await runBlocks(job, {
      task: CUMULATIVE,
      count: Math.ceil(points.length / size),
      request: (block) => ({ ...request, points: points.slice(block * size, (block + 1) * size) }),
      merge: (probabilities) => probabilities.forEach((probability) => spill.push([probability[shown]])),
    });
    return spill;
  },
};

export const DISTRIBUTION_FUNCTIONS: readonly DeskFunction[] = [SAMPLE, CDF];
