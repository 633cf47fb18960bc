import { DeskError } from "../engine/errors";

/** Runs a batch of the Excel API, and sends what is still queued when it ends. */
export type Run = <Result>(batch: (context: Excel.RequestContext) => Promise<Result>) => Promise<Result>;

/** The manifest asks for no version of the Excel API, so that the functions load wherever they can run. */
export const hasExcelApi = (version: string): boolean =>
  Office.context.requirements.isSetSupported("ExcelApi", version);

/** Office.js refuses a call that the host lacks before anything of its batch is sent. */
function explain(error: unknown): never {
  if ((error as { code?: unknown } | null)?.code !== "ApiNotFound") throw error;
  throw new DeskError("This version of Excel is too old for that. Update Excel. The functions still work.");
}

/** While a cell is being edited Excel refuses every request, so they wait. */
export const run: Run = (batch) => Excel.run({ delayForCellEdit: true }, batch).catch(explain);

/** Gives `change` a way to run batches that one Undo takes back together, where Excel can. */
export function runAsOneStep<Result>(change: (run: Run) => Promise<Result>): Promise<Result> {
  if (!hasExcelApi("1.20")) return change(run);
  return Excel.run({ delayForCellEdit: true, mergeUndoGroup: true }, (context) =>
    change(async (batch) => context.sync(await batch(context))),
  );
}
