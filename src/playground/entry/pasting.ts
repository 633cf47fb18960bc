import { type DependencyOverride, type ICellData, type ObjectMatrix, isTextFormat } from "@univerjs/core";
import {
  ISheetClipboardService,
  PREDEFINED_HOOK_NAME_PASTE,
  SheetClipboardService,
} from "@univerjs/preset-sheets-core";
import { type Cell, toRange } from "../../cells/cell";
import { messageOf } from "../../taskpane/call-log";
import type { Spreadsheet } from "../../workbook/host/spreadsheet";
import { entryData } from "./entry-data";
import type { Customs } from "./customs";
import { pastedCsv, withTabs } from "./pasted-csv";
import { readEntries } from "./read-entries";

const { DEFAULT_PASTE, SPECIAL_PASTE_VALUE, SPECIAL_PASTE_BESIDES_BORDER } = PREDEFINED_HOOK_NAME_PASTE;
const PASTES_VALUES = [DEFAULT_PASTE, SPECIAL_PASTE_VALUE, SPECIAL_PASTE_BESIDES_BORDER];
const COPY_ID = /data-copy-id="([^"]+)"/;

type Paste = SheetClipboardService["paste"];
type KeyPaste = SheetClipboardService["legacyPaste"];

function textsOf(matrix: ObjectMatrix<ICellData>): Cell[][] {
  const rows: Cell[][] = [];
  matrix.forValue((row, column, cell) => void ((rows[row] ??= [])[column] = cell?.v ?? null));
  return rows;
}

/**
 * Univer reads what is pasted from outside cell by cell, and splits at tabs alone.
 * This gives it CSV as a table, and reads the table's text before Univer does.
 */
export function createPasting(
  customs: Customs,
  tell: (note: string) => void,
): { override: DependencyOverride[number]; attach(spreadsheet: Spreadsheet): void } {
  /** Of the paste under way. Plain text has no styles, so the cells keep theirs. */
  let source = { isPlain: false, customs };

  /** The HTML or the text to paste in place of the clipboard's. */
  function prepare(html: string, text: string): [html: string | undefined, text: string] {
    source = { isPlain: !/<table\b/i.test(html), customs };
    // Univer would read the cells that have Excel's formats by itself, and its dates wrongly.
    if (!source.isPlain) return [html.replaceAll("mso-number-format", "unread-number-format"), text];
    try {
      const table = pastedCsv(text, customs);
      if (table) {
        source.customs = { ...customs, mark: "." };
        return [undefined, withTabs(table)];
      }
    } catch (error) {
      tell(`The pasted text was not split into columns: ${messageOf(error)}`);
    }
    // Only text with a line end is taken as a table.
    return [undefined, /[\r\n]$/.test(text) ? text : `${text}\n`];
  }

  class Clipboard extends SheetClipboardService {
    override async legacyPaste(...[html = "", text = "", files, ...rest]: Parameters<KeyPaste>): Promise<boolean> {
      if (!text || this.isOwnCopy(html)) return super.legacyPaste(html, text, files, ...rest);
      return super.legacyPaste(...prepare(html, text), undefined, ...rest);
    }

    override async paste(...[item, type = DEFAULT_PASTE, target]: Parameters<Paste>): Promise<boolean> {
      const read = async (kind: string): Promise<string> =>
        item.types.includes(kind) ? (await item.getType(kind)).text() : "";
      const [html, text] = await Promise.all([read("text/html"), read("text/plain")]);
      if (!text || this.isOwnCopy(html) || !PASTES_VALUES.includes(type)) return super.paste(item, type, target);
      return this.legacyPaste(type === DEFAULT_PASTE ? html : "", text, undefined, undefined, target);
    }

    private isOwnCopy(html: string): boolean {
      return Boolean(this.copyContentCache().get(COPY_ID.exec(html)?.[1] ?? ""));
    }
  }

  function attach({ univer, book }: Spreadsheet): void {
    univer
      .__getInjector()
      .get(ISheetClipboardService)
      .addClipboardHook({
        id: "read-entries",
        priority: -1,
        // It changes the cells that the later hooks write, and writes none itself.
        onPasteCells(_from, { subUnitId, range }, matrix, { copyId }) {
          if (copyId) return { undos: [], redos: [] };
          const sheet = book.getSheetBySheetId(subUnitId)!.getSheet();
          const { cells, doubts } = readEntries(toRange(textsOf(matrix)), source.customs);
          matrix.forValue((row, column, cell) => {
            if (!cell || cell.f) return;
            const there = sheet.getCellStyle(range.rows[row], range.cols[column]);
            const style = source.isPlain ? there : typeof cell.s === "object" ? cell.s : undefined;
            const entry = isTextFormat(there?.n?.pattern) ? { value: cell.v ?? null } : cells[row][column];
            // Univer leaves a value alone only if it has a format.
            const s = { n: { pattern: "General" }, ...style };
            Object.assign(cell, { s }, entryData(entry, s, book.getWorkbook().getDateSystem()));
            if (typeof entry.value === "number") cell.p = null;
          });
          if (doubts.length > 0) tell(doubts.join(" "));
          return { undos: [], redos: [] };
        },
      });
  }

  return { override: [ISheetClipboardService, { useClass: Clipboard }], attach };
}
