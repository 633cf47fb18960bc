import { contains } from "./area";
import type { Host } from "./host";
import { cancelledCalls, runAgain } from "./jobs/run-again";

/** Keeps the log of calls in step with the workbook, for as long as that is open. */
export function followWorkbook(host: Host): void {
  host.workbook.subscribe((change) => {
    if (!change) return;
    host.calls.follow(change);
    // A spreadsheet makes its calls again for many reasons. Only entering the formula means that it should run.
    if (change.kind !== "entered") return;
    for (const call of cancelledCalls(host)) if (contains(change.area, call.place)) void runAgain(host, call);
  });
}
