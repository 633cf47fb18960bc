/** Queues what it needs to know, and returns what reads the answer once the batch has run. */
export type WorkbookQuestion<Answer> = (workbook: Excel.Workbook) => () => Answer;

interface Asked {
  readonly question: WorkbookQuestion<unknown>;
  readonly cells: number;
  settle(answer: unknown): void;
}

/** Excel on the web limits a reply to 5 MB. */
export const MOST_CELLS_ASKED = 50_000;

let waiting: Asked[] = [];
let isAsking = false;

async function runBatch(batch: readonly Asked[]): Promise<void> {
  try {
    // While a cell is being edited Excel refuses every request, and takes no result either.
    await Excel.run({ delayForCellEdit: true }, async (context) => {
      const readers = batch.map(({ question }) => question(context.workbook));
      await context.sync();
      batch.forEach(({ settle }, index) => settle(readers[index]()));
    });
  } catch {
    // One question that Excel refuses fails its whole batch.
    if (batch.length === 1) return batch[0].settle(undefined);
    const half = batch.length >> 1;
    await runBatch(batch.slice(0, half));
    await runBatch(batch.slice(half));
  }
}

async function askWaiting(): Promise<void> {
  while (waiting.length > 0) {
    let cells = 0;
    const batch = waiting.filter((asked, index) => (cells += asked.cells) <= MOST_CELLS_ASKED || index === 0);
    waiting = waiting.slice(batch.length);
    await runBatch(batch);
  }
  isAsking = false;
}

/**
 * Asks Excel about the workbook, in one round trip with the questions of the other calls of a recalculation.
 * `cells` is how many the answer covers. Resolves to undefined where Excel cannot tell.
 */
export function ask<Answer>(question: WorkbookQuestion<Answer>, cells = 1): Promise<Answer | undefined> {
  return new Promise((settle) => {
    waiting.push({ question, cells, settle: settle as Asked["settle"] });
    if (!isAsking) queueMicrotask(askWaiting);
    isAsking = true;
  });
}
