import { onlyCell } from "../cells/market/maturity";
import { readWholeNumber } from "../cells/numbers";
import { MOST_RESULT_CELLS } from "../cells/shape";
import { SEED, USUAL_SEED } from "../cells/simulation";
import { DIMENSION, readSampled } from "../cells/statistics/given";
import { SAMPLE_COPULA } from "../runtime/tasks/statistics";
import type { DeskFunction } from "./declaration";
import { COPULA } from "./parameters";
import { checkResultSize } from "./spill-check";

const SAMPLE: DeskFunction = {
  name: "COPULA.SAMPLE",
  summary: "Draws rows of uniforms from a copula, perhaps with some columns held at given values.",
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

export const DISTRIBUTION_FUNCTIONS: readonly DeskFunction[] = [SAMPLE];
