import { CommandType, DateSystem } from "@univerjs/core";
import { IEditorBridgeService } from "@univerjs/preset-sheets-core";
import type { Desk } from "../functions/open-desk";
import { type Place, addressOf, parseAddress } from "../taskpane/area";
import { createCallLog } from "../taskpane/call-log";
import { followWorkbook } from "../taskpane/follow-workbook";
import type { Host } from "../taskpane/host";
import { registerFunctions } from "../workbook/host/register";
import type { Spreadsheet } from "../workbook/host/spreadsheet";
import { type CellError, errorToShow } from "./cell-error";
import { customsOf } from "./entry/customs";
import { firstResultsDrawn } from "./first-results";
import { LiveCalls } from "./live-calls";
import { fillToolbar } from "./sheet/late-toolbar";
import { openSpreadsheet } from "./sheet/open";
import { selectedPlace } from "./sheet/selected-place";
import type { WorkbookDraft } from "./storage/library";
import { univerWorkbook } from "./workbook";

export { exampleWorkbook } from "./sheet/example-workbook";

/** A workbook on the screen. Each has a Univer of its own, so nothing of one outlives it into the next. */
export interface Session {
  readonly draft: WorkbookDraft;
  readonly spreadsheet: Spreadsheet;
  readonly host: Host;
  readonly liveCalls: LiveCalls;
  /** Resolves when what is not the sheet may take its turn to be drawn. */
  readonly settled: Promise<void>;
  errorToShow(entered: Place | undefined): CellError | undefined;
  /** Whether a cell holds typing that has not been entered. */
  isTyping(): boolean;
  /** Stops its jobs and feeds. The draft keeps what the workbook holds. */
  close(): void;
}

export interface SessionSettings {
  readonly desk: Desk;
  readonly container: HTMLElement;
  edited(): void;
  tell(note: string): void;
}

/** Results of formulas are local, and the editors of cells are documents. */
function onEdit({ api }: Spreadsheet, listener: () => void): void {
  api.addEvent(api.Event.CommandExecuted, ({ id, type, options }) => {
    if (type === CommandType.MUTATION && !options?.onlyLocal && !id.startsWith("doc.")) listener();
  });
}

export async function openSession(
  draft: WorkbookDraft,
  { desk, container, edited, tell }: SessionSettings,
): Promise<Session> {
  const { data, selection } = draft.read();
  const spreadsheet = await openSpreadsheet(container, data, customsOf(navigator.language), tell);
  const { univer, api, book } = spreadsheet;
  desk.dateSystem = book.getWorkbook().getDateSystem() === DateSystem.Date1904 ? 1904 : 1900;
  const liveCalls = new LiveCalls((sheet) => book.getSheetByName(sheet)?.getSheetId());
  const host = { desk, calls: createCallLog(desk), workbook: univerWorkbook(spreadsheet) };
  followWorkbook(host);
  const settled = firstResultsDrawn(spreadsheet, registerFunctions(spreadsheet, liveCalls.watching(host.calls)));
  let isOpen = true;
  void settled.then(() => isOpen && fillToolbar(spreadsheet));

  // Spills are not stored, and no stored value is taken on trust.
  api.getFormula().executeCalculation();
  const selected = parseAddress(selection ?? "");
  if (selected && book.getSheetByName(selected.sheet)) await host.workbook.select(selected);
  draft.read = () => ({ data: book.save(), selection: addressOf(selectedPlace(spreadsheet)) });
  onEdit(spreadsheet, edited);
  return {
    draft,
    spreadsheet,
    liveCalls,
    host,
    settled,
    errorToShow: (entered) => errorToShow(spreadsheet, liveCalls, entered),
    isTyping: () => univer.__getInjector().get(IEditorBridgeService).isVisible().visible,
    close() {
      const last = draft.read();
      draft.read = () => last;
      isOpen = false;
      liveCalls.close();
      univer.dispose();
    },
  };
}
