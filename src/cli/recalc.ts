import { stat } from "node:fs/promises";
import { extname } from "node:path";
import { parseArgs } from "node:util";
import { withCommas } from "../cells/cell";
import { nodeNetwork } from "../feeds/node-network";
import { CATALOGUE } from "../functions/catalogue";
import { createDesk } from "../functions/desk";
import { nodeThreads } from "../runtime/node-threads";
import { createCallLog } from "../taskpane/call-log";
import { type Recalculation, recalculate } from "../workbook/recalc/recalculate";
import { openBook } from "../workbook/xlsx/book";
import { readSheets } from "../workbook/xlsx/sheet";
import { checkWritable, print, writeWhole } from "./output";
import { showProgress } from "./progress";
import { readBytes, withFileName } from "./read-file";
import { asLines, counted, differenceLine, errorLine } from "./recalc-report";
import { UsageError } from "./usage";

const OPTIONS = {
  out: { type: "string" },
  check: { type: "boolean" },
  set: { type: "string", multiple: true },
  "allow-origin": { type: "string", multiple: true },
} as const;

/** How often a log, which has no line to keep up to date, is told of progress. */
const LOG_MS = 10_000;

async function checkTarget(input: string, out: string): Promise<void> {
  const [source, target] = await Promise.all(
    [input, out].map((path) => stat(path, { bigint: true }).catch(() => undefined)),
  );
  if (source && target && source.dev === target.dev && source.ino === target.ino) {
    throw new UsageError("--out names the workbook itself, which is never changed. Name another file.");
  }
  // Excel refuses a workbook with macros under the name of one without, and the other way round.
  const [ending, outEnding] = [extname(input).toLowerCase(), extname(out).toLowerCase()];
  if (/^\.xl[st][xm]$/.test(ending) && /^\.(xl[st].?|csv)$/.test(outEnding) && outEnding !== ending) {
    throw new UsageError(`--out is a copy of the workbook, so its name must end in ${ending} too.`);
  }
  await checkWritable(out);
}

async function calculateFile(
  path: string,
  settings: readonly string[],
  origins: readonly string[],
): Promise<Recalculation> {
  const network = nodeNetwork((origin) => `If you trust it, add --allow-origin ${origin}`);
  for (const origin of origins) network.origins.allow(origin);
  const desk = createDesk(nodeThreads(), CATALOGUE, network);
  const calls = createCallLog(desk);

  let stage = "Reading";
  const hideProgress = showProgress(desk.jobs, process.stderr, () => stage);
  const log = process.stderr.isTTY ? undefined : setInterval(() => console.error(stage), LOG_MS);
  try {
    const book = await withFileName(path, async () => openBook(await readBytes(path)));
    const sheets = await withFileName(path, () => readSheets(book));
    desk.dateSystem = book.dateSystem;
    return await recalculate(book, sheets, settings, {
      evaluate: (name, args, address) => calls.evaluate(name, args, address, new AbortController().signal),
      progress: (done, total) => (stage = `${withCommas(done)} of ${counted(total, "formula")}`),
    });
  } finally {
    clearInterval(log);
    hideProgress();
  }
}

/** `copula-desk recalc`. Returns whether all is well: no cell in error and, under `--check`, no saved value out of date. */
export async function recalcCommand(args: string[]): Promise<boolean> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const { out, check, set = [], "allow-origin": origins = [] } = values;
  const [path] = positionals;
  if (positionals.length !== 1) throw new UsageError("Name one workbook, as in: recalc book.xlsx --out priced.xlsx");
  if (!out && !check)
    throw new UsageError(
      "Add --out FILE for a copy with the new values, or --check to compare them with the saved ones.",
    );
  if (out) await checkTarget(path, out);

  const { formulas, errors, differences, notes, copy } = await calculateFile(path, set, origins);
  if (out) await writeWhole(out, await withFileName(path, copy));
  if (check) await print(asLines(differences.map(differenceLine)));
  const summary = `${counted(formulas, "formula")}, ${withCommas(errors.length)} in error, ${counted(differences.length, "value")} changed.`;
  process.stderr.write(asLines([...errors.map(errorLine), ...notes, out ? `${summary} Wrote ${out}.` : summary]));
  return errors.length === 0 && !(check && differences.length > 0);
}
