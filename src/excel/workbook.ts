import type { Cell } from "../cells/cell";
import { type Area, addressOf, areaAt, areaFor, parseAddress } from "../taskpane/area";
import type { Entry, Look, Workbook } from "../taskpane/workbook";

const POINTS_PER_PIXEL = 0.75;
const POSITION = ["rowIndex", "columnIndex", "rowCount", "columnCount"];

/** While a cell is being edited Excel refuses every request, so they wait. */
function run<Result>(batch: (context: Excel.RequestContext) => Promise<Result>): Promise<Result> {
  return Excel.run({ delayForCellEdit: true }, batch);
}

function rangeOf({ workbook }: Excel.RequestContext, { sheet, row, column, rows, columns }: Area): Excel.Range {
  return workbook.worksheets.getItem(sheet).getRangeByIndexes(row, column, rows, columns);
}

function areaOf(sheet: string, range: Excel.Range): Area {
  return { sheet, row: range.rowIndex, column: range.columnIndex, rows: range.rowCount, columns: range.columnCount };
}

/** Excel reads what is written as if it were typed. An apostrophe keeps text from becoming a formula or a date. */
function typed(entry: Entry): number | string | boolean {
  if (typeof entry === "object") return entry.formula;
  return typeof entry === "string" && entry !== "" ? `'${entry}` : entry;
}

function cellOf(value: number | string | boolean, type: string): Cell {
  if (type === "Error") return { error: String(value) };
  return value === "" ? null : value;
}

function applyLook(range: Excel.Range, { rows, columns }: Area, look: Look): void {
  const { format } = range;
  if (look.bold) format.font.bold = true;
  if (look.size) format.font.size = look.size;
  if (look.ink) format.font.color = look.ink;
  if (look.fill) format.fill.color = look.fill;
  if (look.align) format.horizontalAlignment = look.align === "left" ? "Left" : "Right";
  if (look.numberFormat) range.numberFormat = Array(rows).fill(Array(columns).fill(look.numberFormat));
}

function watchWorkbook(): Workbook["subscribe"] {
  const listeners = new Set<() => void>();
  const notify = async (): Promise<void> => listeners.forEach((listener) => listener());
  void run(async ({ workbook }) => {
    workbook.onSelectionChanged.add(notify);
    workbook.worksheets.onActivated.add(notify);
    workbook.worksheets.onChanged.add(notify);
  });
  return (listener) => {
    listeners.add(listener);
    return () => listeners.delete(listener);
  };
}

/** The open workbook. `Excel.run` sends what is still queued when a batch ends. */
export function excelWorkbook(): Workbook {
  return {
    subscribe: watchWorkbook(),

    selection: () =>
      run(async (context) => {
        const range = context.workbook.getSelectedRange().load([...POSITION, "worksheet/name"]);
        await context.sync();
        return areaOf(range.worksheet.name, range);
      }),

    select: (area) =>
      run(async (context) => {
        context.workbook.worksheets.getItem(area.sheet).activate();
        rangeOf(context, area).select();
      }),

    regionAround: (place) =>
      run(async (context) => {
        const region = rangeOf(context, areaAt(place)).getSurroundingRegion().load(POSITION);
        await context.sync();
        return areaOf(place.sheet, region);
      }),

    usedAreas: () =>
      run(async (context) => {
        const sheets = context.workbook.worksheets.load("items/name");
        await context.sync();
        const ranges = sheets.items.map((sheet) => sheet.getUsedRange(true).load(POSITION));
        await context.sync();
        return ranges.map((range, index) => areaOf(sheets.items[index].name, range));
      }),

    read: (area) =>
      run(async (context) => {
        const range = rangeOf(context, area).load(["values", "valueTypes", "formulas"]);
        await context.sync();
        const { values, valueTypes, formulas } = range;
        return {
          values: values.map((row, i) => row.map((value, j) => cellOf(value, valueTypes[i][j]))),
          // For a constant Excel repeats the value, which may be text that starts with "=".
          formulas: formulas.map((row, i) =>
            row.map((formula, j) => (String(formula).startsWith("=") && formula !== values[i][j] ? formula : "")),
          ),
        };
      }),

    write: (place, entries) =>
      run(async (context) => {
        rangeOf(context, areaFor(place, entries)).formulas = entries.map((row) => row.map(typed));
      }),

    recalculate: (place) => run(async (context) => rangeOf(context, areaAt(place)).calculate()),

    definedNames: () =>
      run(async (context) => {
        const names = context.workbook.names.load("items/name, items/formula");
        await context.sync();
        return names.items.map(({ name, formula }) => ({ name, area: parseAddress(formula) }));
      }),

    defineName: (name, area) =>
      run(async (context) => {
        const formula = `=${addressOf(area, "$")}`;
        const existing = context.workbook.names.getItemOrNullObject(name).load("isNullObject");
        await context.sync();
        if (existing.isNullObject) context.workbook.names.add(name, formula);
        else existing.formula = formula;
      }),

    addSheet: (name, widths, looks) =>
      run(async (context) => {
        const sheet = context.workbook.worksheets.add(name);
        sheet.showGridlines = false;
        widths.forEach((width, column) => {
          sheet.getRangeByIndexes(0, column, 1, 1).format.columnWidth = width * POINTS_PER_PIXEL;
        });
        for (const [area, look] of looks) applyLook(rangeOf(context, area), area, look);
      }),

    copyAsValues: (used, name) =>
      run(async (context) => {
        context.workbook.worksheets.getItem(used.sheet).copy("End").name = name;
        rangeOf(context, { ...used, sheet: name }).copyFrom(rangeOf(context, used), "Values");
      }),
  };
}
