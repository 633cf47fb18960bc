import { CellValueType, isTextFormat, numfmt } from "@univerjs/core";
import { AFTER_CELL_EDIT, BEFORE_CELL_EDIT, SheetInterceptorService } from "@univerjs/preset-sheets-core";
import type { Spreadsheet } from "../../workbook/host/spreadsheet";
import { entryData } from "./entry-data";
import type { Customs } from "./customs";
import { readEntries } from "./read-entries";

/** Before Univer's own reader, which takes 9/12/2011 for December everywhere, and 3,5% for 35%. */
const FIRST = 1000;

/** Reads what is typed by the user's customs, and offers a date for editing in the form that they would type. */
export function readTyping({ univer }: Spreadsheet, customs: Customs): void {
  const { writeCellInterceptor: edits } = univer.__getInjector().get(SheetInterceptorService);

  edits.intercept(AFTER_CELL_EDIT, {
    priority: FIRST,
    handler(cell, { workbook, worksheet, row, col }, next) {
      const style = worksheet.getComposedCellStyle(row, col);
      const isText = cell?.t === CellValueType.FORCE_STRING || isTextFormat(style.n?.pattern);
      if (typeof cell?.v !== "string" || cell.f || cell.p || isText) return next(cell);
      const [[entry]] = readEntries([[cell.v]], customs).cells;
      const own = { ...workbook.getStyles().getStyleByCell(cell), ...(style.n && { n: style.n }) };
      return { ...cell, ...entryData(entry, own, workbook.getDateSystem()) };
    },
  });

  edits.intercept(BEFORE_CELL_EDIT, {
    priority: FIRST,
    handler(shown, { workbook, worksheet, row, col }, next) {
      const cell = worksheet.getCellRaw(row, col);
      if (typeof cell?.v !== "number" || cell.f || cell.si || cell.t === CellValueType.BOOLEAN) return next(shown);
      const pattern = worksheet.getComposedCellStyle(row, col).n?.pattern ?? "General";
      // The cell may show fewer digits than it has.
      if (pattern === "General") return { ...shown, v: cell.v };
      if (!numfmt.isDateFormat(pattern) || !/[dy]/i.test(pattern)) return next(shown);
      const typed = customs.datePattern + (Number.isInteger(cell.v) ? "" : " hh:mm:ss");
      return { ...cell, v: numfmt.format(typed, cell.v, { dateSystem: workbook.getDateSystem(), throws: false }) };
    },
  });
}
