import type { Cell } from "../cells/cell";
import { type Area, addressOf, areaAt, areaFor, parseAddress } from "../taskpane/area";
import type { Entry, Look, Workbook } from "../taskpane/workbook";
import { hasExcelApi, type Run, run, runAsOneStep } from "./batches";
import { watchWorkbook } from "./changes";

const POINTS_PER_PIXEL = 0.75;
const POSITION = ["rowIndex", "columnIndex", "rowCount", "columnCount"];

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

function operations(run: Run): Omit<Workbook, "subscribe" | "catchUp"> {
  return {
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

    spillOrigin: (place) =>
      run(async (context) => {
        if (!hasExcelApi("1.12")) return undefined;
        const origin = rangeOf(context, areaAt(place)).getSpillParentOrNullObject().load(POSITION);
        await context.sync();
        return origin.isNullObject ? undefined : areaOf(place.sheet, origin);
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
        if (hasExcelApi("1.8")) sheet.showGridlines = false;
        widths.forEach((width, column) => {
          sheet.getRangeByIndexes(0, column, 1, 1).format.columnWidth = width * POINTS_PER_PIXEL;
        });
        for (const [area, look] of looks) applyLook(rangeOf(context, area), area, look);
      }),

    copyAsValues: (copies) =>
      run(async (context) => {
        // Adding a sheet would otherwise start a calculation, between one copy and the next.
        context.workbook.application.suspendApiCalculationUntilNextSync();
        for (const { used, name } of copies) {
          context.workbook.worksheets.getItem(used.sheet).copy("End").name = name;
          rangeOf(context, { ...used, sheet: name }).copyFrom(rangeOf(context, used), "Values");
        }
      }),

    copyClearsUndo: true,

    deleteSheet: (name) => run(async (context) => context.workbook.worksheets.getItem(name).delete()),
  };
}

/** The open workbook. */
export function excelWorkbook(): Workbook {
  const watching = watchWorkbook();
  return {
    ...watching,
    ...operations(run),
    groupForUndo: (change) => runAsOneStep((inStep) => change({ ...watching, ...operations(inStep) })),
  };
}
