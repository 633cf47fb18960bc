import type { IRange } from "@univerjs/core";
import { areaAt } from "../taskpane/area";
import { type Change, shiftOf } from "../taskpane/change";
import type { Workbook } from "../taskpane/workbook";
import type { Spreadsheet } from "../workbook/host/spreadsheet";

const SELECTS_OR_EDITS = /^sheet\.(operation\.set-(selections|worksheet-active)|mutation\.)/;
const SHIFT = /^sheet\.mutation\.(insert|remove)-(row|col)s?$/;

/** Those of the mutations that are heeded here. */
interface Parameters {
  readonly subUnitId?: string;
  readonly range?: IRange;
}

/** Mutations are what undo and redo are made of too. */
export function watchSpreadsheet({ api, book }: Spreadsheet): Workbook["subscribe"] {
  const sheetNames = (): Map<string, string> =>
    new Map(book.getSheets().map((one) => [one.getSheetId(), one.getSheetName()]));

  return (listener) => {
    let names = sheetNames();
    function changeOf(id: string, { subUnitId = "", range }: Parameters = {}): Change | undefined {
      const sheet = names.get(subUnitId);
      names = sheetNames();
      const name = names.get(subUnitId);
      if (sheet === undefined) return undefined;
      if (name !== sheet) return name === undefined ? { kind: "removed", sheet } : { kind: "renamed", sheet, name };
      const [, verb, axis] = SHIFT.exec(id) ?? [];
      if (!verb || !range) return undefined;
      const { startRow: row, startColumn: column, endRow, endColumn } = range;
      const area = areaAt({ sheet, row, column }, endRow - row + 1, endColumn - column + 1);
      return shiftOf(area, axis === "row" ? "row" : "column", verb === "insert" ? 1 : -1);
    }

    const subscriptions = [
      api.addEvent(api.Event.CommandExecuted, ({ id, params }) => {
        if (SELECTS_OR_EDITS.test(id)) listener(changeOf(id, params));
      }),
      api.addEvent(api.Event.SheetEditEnded, ({ worksheet, row, column, isConfirm }) => {
        if (isConfirm) listener({ kind: "entered", area: areaAt({ sheet: worksheet.getSheetName(), row, column }) });
      }),
    ];
    return () => subscriptions.forEach((subscription) => subscription.dispose());
  };
}
