// All that a workbook loads. Its workers run this script too, so that the engine is fetched only once.
import { loadKernels } from "../engine/kernels/load";
import { serveTimers } from "../feeds/timers";
import type { Desk } from "../functions/open-desk";
import { serveTasks } from "../runtime/task-server";
import { PRICING_TASKS } from "../runtime/tasks/pricing";
import { type CallLog, createCallLog } from "../taskpane/call-log";
import { TIMEKEEPER_NAME, WORKER_NAME, createSiteDesk } from "../taskpane/site-desk";
import { followDateSystem } from "./date-system";
import { fetchAllTasks, findOnDemand } from "./on-demand";
import { Outbox } from "./outbox";
import { registerFunctions } from "./register";
import { whenPaneOpens } from "./visibility";

/** The pane is a bundle of its own, fetched when it first opens. */
async function loadPane(root: HTMLElement, desk: Desk, calls: CallLog): Promise<void> {
  void followDateSystem(desk);
  try {
    const { showPane } = await import(/* webpackChunkName: "pane" */ "./pane");
    showPane(root, desk, calls);
  } catch (error) {
    root.textContent = "The pane could not be loaded. The functions still work. Reopen the workbook to try again.";
    throw error;
  }
}

if (globalThis.self?.name === WORKER_NAME) {
  serveTasks(PRICING_TASKS, undefined, fetchAllTasks);
} else if (globalThis.self?.name === TIMEKEEPER_NAME) {
  serveTimers();
} else {
  const outbox = new Outbox();
  const desk = createSiteDesk(findOnDemand, outbox);
  const calls = createCallLog(desk);
  registerFunctions(desk, calls, outbox);
  // They compile while Excel connects. A failure is left for the first call to report.
  loadKernels().catch(() => {});
  whenPaneOpens((root) => loadPane(root, desk, calls));
}
