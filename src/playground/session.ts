import { CommandType, DateSystem, IUndoRedoService } from "@univerjs/core";
import { IEditorBridgeService } from "@univerjs/preset-sheets-core";
import type { Desk } from "../functions/open-desk";
import { type Place, addressOf, parseAddress } from "../taskpane/area";
import { createCallLog } from "../taskpane/call-log";
import type { Example } from "../taskpane/examples/example";
import { insertExample } from "../taskpane/examples/insert";
import type { Host } from "../taskpane/host";
import { registerFunctions } from "../workbook/host/register";
import type { Spreadsheet } from "../workbook/host/spreadsheet";
import { customsOf } from "./entry/customs";
import { LiveCalls } from "./live-calls";
import { openSpreadsheet } from "./sheet/open";
import type { WorkbookDraft } from "./storage/library";
import { univerWorkbook } from "./workbook";

/** A workbook on the screen. Each has a Univer of its own, so nothing of one outlives it into the next. */
export interface Session {
  readonly draft: WorkbookDraft;
  readonly spreadsheet: Spreadsheet;
  readonly host: Host;
  readonly liveCalls: LiveCalls;
  /** Whether a cell holds typing that has not been entered. */
  isTyping(): boolean;
  /** Stops its jobs and feeds. The draft keeps what the workbook holds. */
  close(): void;
}

export interface SessionSettings {
  readonly desk: Desk;
  readonly container: HTMLElement;
  /** To put in front of the draft's sheets, with nothing to undo or save. */
  readonly example?: Example;
  edited(): void;
  tell(note: string): void;
}

export function selectedPlace({ book }: Spreadsheet): Place {
  const sheet = book.getActiveSheet();
  const cell = sheet.getActiveCell();
  return { sheet: sheet.getSheetName(), row: cell?.getRow() ?? 0, column: cell?.getColumn() ?? 0 };
}

/** Results of formulas are local, and the editors of cells are documents. */
function onEdit({ api }: Spreadsheet, listener: () => void): void {
  api.addEvent(api.Event.CommandExecuted, ({ id, type, options }) => {
    if (type === CommandType.MUTATION && !options?.onlyLocal && !id.startsWith("doc.")) listener();
  });
}

async function prepare(
  { spreadsheet, host }: Session,
  selection: string | undefined,
  example?: Example,
): Promise<void> {
  const { univer, api, book } = spreadsheet;
  if (example) {
    await insertExample(host, example);
    book.moveActiveSheet(0);
    univer.__getInjector().get(IUndoRedoService).clearUndoRedo(book.getId());
  } else {
    // Spills are not stored, and no stored value is taken on trust.
    api.getFormula().executeCalculation();
    const selected = parseAddress(selection ?? "");
    if (selected && book.getSheetByName(selected.sheet)) await host.workbook.select(selected);
  }
}

export async function openSession(
  draft: WorkbookDraft,
  { desk, container, example, edited, tell }: SessionSettings,
): Promise<Session> {
  const { data, selection } = draft.read();
  const spreadsheet = await openSpreadsheet(container, data, customsOf(navigator.language), tell);
  const { univer, book } = spreadsheet;
  desk.dateSystem = book.getWorkbook().getDateSystem() === DateSystem.Date1904 ? 1904 : 1900;
  const liveCalls = new LiveCalls((sheet) => book.getSheetByName(sheet)?.getSheetId());
  const session: Session = {
    draft,
    spreadsheet,
    liveCalls,
    host: { desk, calls: createCallLog(desk), workbook: univerWorkbook(spreadsheet) },
    isTyping: () => univer.__getInjector().get(IEditorBridgeService).isVisible().visible,
    close() {
      const last = draft.read();
      draft.read = () => last;
      liveCalls.close();
      univer.dispose();
    },
  };
  registerFunctions(spreadsheet, liveCalls.watching(session.host.calls));
  await prepare(session, selection, example);
  draft.read = () => ({ data: book.save(), selection: addressOf(selectedPlace(spreadsheet)) });
  onEdit(spreadsheet, edited);
  return session;
}
