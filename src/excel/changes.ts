import { parseAddress, withBothEnds } from "../taskpane/area";
import { type Change, shiftOf } from "../taskpane/change";
import type { Workbook } from "../taskpane/workbook";
import { hasExcelApi, run } from "./batches";

const SHIFTS: Record<string, readonly ["row" | "column", 1 | -1] | undefined> = {
  RowInserted: ["row", 1],
  RowDeleted: ["row", -1],
  ColumnInserted: ["column", 1],
  ColumnDeleted: ["column", -1],
};

function changeOf(
  { address, changeType }: Excel.WorksheetChangedEventArgs,
  sheet: string | undefined,
): Change | undefined {
  const area = sheet === undefined ? undefined : parseAddress(withBothEnds(address), sheet);
  const shift = SHIFTS[changeType];
  if (area && shift) return shiftOf(area, ...shift);
  return area && changeType === "RangeEdited" ? { kind: "entered", area } : undefined;
}

/** Only recent versions announce a sheet's new name, so the names are compared, by id, whenever anything happens. */
export function watchWorkbook(): Pick<Workbook, "subscribe" | "catchUp"> {
  const listeners = new Set<(change?: Change) => void>();
  const tell = (change?: Change): void => listeners.forEach((listener) => listener(change));
  let names = new Map<string, string>();

  async function compareNames(context: Excel.RequestContext): Promise<void> {
    const sheets = context.workbook.worksheets.load("items/id, items/name");
    await context.sync();
    const before = [...names];
    names = new Map(sheets.items.map(({ id, name }) => [id, name]));
    const changed = before.filter(([id, sheet]) => names.get(id) !== sheet);
    // Sheets may have traded names, so all go by way of their ids, which no sheet can have for a name.
    for (const [id, sheet] of changed)
      tell(names.has(id) ? { kind: "renamed", sheet, name: `:${id}` } : { kind: "removed", sheet });
    for (const [id] of changed) if (names.has(id)) tell({ kind: "renamed", sheet: `:${id}`, name: names.get(id)! });
  }

  // Changes are told in their order. Events that come in a burst share one look at the names.
  let told: Promise<void> = Promise.resolve();
  let queued: (() => Change | undefined)[] = [];
  function catchUp(...events: typeof queued): Promise<void> {
    queued.push(...events);
    const look = async (isAsked: boolean): Promise<void> => {
      const due = queued;
      queued = [];
      if (isAsked || due.length > 0) await run(compareNames);
      for (const event of due) tell(event());
    };
    return (told = told.catch(() => {}).then(() => look(events.length === 0)));
  }

  const stir = (): Promise<void> => catchUp(() => undefined);
  void run(async ({ workbook }) => {
    workbook.onSelectionChanged.add(stir);
    if (hasExcelApi("1.7")) workbook.worksheets.onActivated.add(stir);
    if (!hasExcelApi("1.9")) return;
    workbook.worksheets.onChanged.add((event) => catchUp(() => changeOf(event, names.get(event.worksheetId))));
  }).then(() => catchUp());

  return {
    catchUp: () => catchUp(),
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}
