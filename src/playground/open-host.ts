import { CellAlertManagerService } from "@univerjs/preset-sheets-core";
import { createCallLog } from "../taskpane/call-log";
import { insertExample } from "../taskpane/examples/insert";
import { TRANCHES } from "../taskpane/examples/tranches";
import type { Host } from "../taskpane/host";
import { createSiteDesk } from "../taskpane/site-desk";
import { registerFunctions } from "./register";
import type { Spreadsheet } from "./spreadsheet";
import { univerWorkbook } from "./workbook";

function rendered({ api }: Spreadsheet): Promise<void> {
  return new Promise((resolve) =>
    api.addEvent(api.Event.LifeCycleChanged, ({ stage }) => {
      if (stage >= api.Enum.LifecycleStages.Rendered) resolve();
    }),
  );
}

/** Univer's own note on an error has no message, and covers the pane. The status bar takes its place. */
function silenceAlerts({ univer }: Spreadsheet): void {
  univer.__getInjector().get(CellAlertManagerService).showAlert = () => {};
}

/** Gives a spreadsheet that has just been opened its functions and the worked example. */
export async function openHost(spreadsheet: Spreadsheet): Promise<Host> {
  const desk = createSiteDesk();
  const host = { desk, calls: createCallLog(desk), workbook: univerWorkbook(spreadsheet) };
  await rendered(spreadsheet);
  silenceAlerts(spreadsheet);
  registerFunctions(spreadsheet, host.calls);
  await insertExample(host, TRANCHES);
  spreadsheet.book.moveActiveSheet(0);
  return host;
}
