import { CANCELLED } from "../../runtime/shared-call";
import { addressOf } from "../area";
import type { CellCall } from "../call-log";
import type { Host } from "../host";

export function cancelledCalls({ calls }: Host): CellCall[] {
  return calls.list().filter(({ outcome }) => outcome && "failure" in outcome && outcome.failure.message === CANCELLED);
}

export async function runAgain({ desk, workbook }: Host, { place }: CellCall): Promise<void> {
  desk.jobs.allowAgain(addressOf(place));
  await workbook.recalculate(place);
}
