import type { IWorkbookData, IWorksheetData } from "@univerjs/core";

/** Room for a date, and for a price with as many digits as Excel's columns show. */
export const COLUMN_WIDTH = 80;

/** With room around `rows` × `columns` cells. */
export function blankSheet(name = "Sheet1", rows = 0, columns = 0): Partial<IWorksheetData> {
  return { id: "sheet", name, rowCount: rows + 1000, columnCount: columns + 26, defaultColumnWidth: COLUMN_WIDTH };
}

export function workbookOf(...sheets: Partial<IWorksheetData>[]): Partial<IWorkbookData> {
  const sheetsById = Object.fromEntries(sheets.map((sheet) => [sheet.id!, sheet]));
  return { name: "Playground", sheetOrder: sheets.map(({ id }) => id!), sheets: sheetsById };
}
