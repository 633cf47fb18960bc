import type { Place } from "../../taskpane/area";
import type { Spreadsheet } from "../../workbook/host/spreadsheet";

export function selectedPlace({ book }: Spreadsheet): Place {
  const sheet = book.getActiveSheet();
  const cell = sheet.getActiveCell();
  return { sheet: sheet.getSheetName(), row: cell?.getRow() ?? 0, column: cell?.getColumn() ?? 0 };
}
