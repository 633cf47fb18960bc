import type { CellCalls } from "../workbook/host/cell-calls";
import type { Spreadsheet } from "../workbook/host/spreadsheet";

/** A long calculation, a silent feed or a hidden tab must not keep the rest of the page away. */
const LONGEST_WAIT_MS = 2000;

/** Resolves once a workbook that has just opened is drawn with its results, or has had its time for that. */
export function firstResultsDrawn({ api }: Spreadsheet, cellCalls: CellCalls): Promise<void> {
  return new Promise((resolve) => {
    setTimeout(resolve, LONGEST_WAIT_MS);
    const subscription = api.getFormula().calculationEnd(() => {
      if (cellCalls.isWaiting()) return;
      subscription.dispose();
      requestAnimationFrame(() => setTimeout(resolve));
    });
  });
}
