// All that a workbook loads. Its workers run this script too, so that the engine is fetched only once.
import { serveTasks } from "../runtime/task-server";
import { TASKS } from "../runtime/tasks";
import { type CallLog, createCallLog } from "../taskpane/call-log";
import type { Desk } from "../functions/desk";
import { WORKER_NAME, createSiteDesk, siteScript } from "../taskpane/site-desk";
import { registerFunctions } from "./register";
import { whenPaneOpens } from "./visibility";

/** The pane is a bundle of its own, fetched when it first opens. */
async function loadPane(root: HTMLElement, desk: Desk, calls: CallLog): Promise<void> {
  try {
    const { showPane }: typeof import("./pane") = await import(/* webpackIgnore: true */ siteScript("pane.js"));
    showPane(root, desk, calls);
  } catch (error) {
    root.textContent = "The pane could not be loaded. The functions still work. Reopen the workbook to try again.";
    throw error;
  }
}

if (globalThis.self?.name === WORKER_NAME) {
  serveTasks(TASKS);
} else {
  const desk = createSiteDesk();
  const calls = createCallLog(desk);
  registerFunctions(calls);
  whenPaneOpens((root) => loadPane(root, desk, calls));
}
