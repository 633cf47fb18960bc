import { createElement } from "react";
import { createRoot } from "react-dom/client";
import type { Desk } from "../functions/open-desk";
import type { CallLog } from "../taskpane/call-log";
import { followWorkbook } from "../taskpane/follow-workbook";
import { Pane } from "../taskpane/pane";
import { Themed } from "../taskpane/theme";
import { excelWorkbook } from "./workbook";

/** Undefined where Excel does not tell, and the system's preference serves. */
function isOfficeDark(): boolean | undefined {
  const background = Office.context?.officeTheme?.bodyBackgroundColor;
  const green = /^#?..(..)..$/.exec(background ?? "")?.[1];
  return green === undefined ? undefined : parseInt(green, 16) < 128;
}

export function showPane(root: HTMLElement, desk: Desk, calls: CallLog): void {
  const host = { desk, calls, workbook: excelWorkbook() };
  followWorkbook(host);
  const pane = createElement(Pane, { host });
  createRoot(root).render(createElement(Themed, { isHostDark: isOfficeDark, children: pane }));
}
