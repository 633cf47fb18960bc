import { Button, Caption1Strong } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { CANCELLED } from "../../runtime/shared-call";
import { addressOf, contains } from "../area";
import type { CellCall } from "../call-log";
import type { Change } from "../change";
import { type Host, useHost } from "../host";
import { leaveFocusInView } from "../parts/focus";
import { Hint, Row, Section } from "../parts/layout";
import { useAsync } from "../parts/use-async";
import { useRevision } from "../parts/use-revision";
import { isCurrent } from "../selected-call";

const REFRESH_MS = 200;
const MOST_LISTED = 10;

function cancelledCalls({ calls }: Host): CellCall[] {
  return calls.list().filter(({ outcome }) => outcome && "failure" in outcome && outcome.failure.message === CANCELLED);
}

async function runAgain({ desk, workbook }: Host, { place }: CellCall): Promise<void> {
  desk.jobs.allowAgain(addressOf(place));
  await workbook.recalculate(place);
}

/** A spreadsheet makes its calls again for many reasons. Only entering the formula means that it should run. */
export function runWhatWasEntered(host: Host, change: Change): void {
  if (change.kind !== "entered") return;
  for (const call of cancelledCalls(host)) if (contains(change.area, call.place)) void runAgain(host, call);
}

async function stillCancelled(host: Host): Promise<CellCall[]> {
  const found: CellCall[] = [];
  for (const call of cancelledCalls(host)) {
    if (found.length < MOST_LISTED && (await isCurrent(host, call))) found.push(call);
  }
  return found;
}

export function Cancelled(): ReactElement | null {
  const host = useHost();
  const { value: calls = [] } = useAsync(
    () => stillCancelled(host),
    [useRevision(REFRESH_MS, host.workbook, host.calls)],
  );
  if (calls.length === 0) return null;
  return (
    <Section title="Cancelled">
      {calls.map((call) => (
        <Row spread key={addressOf(call.place)}>
          <div>
            <Caption1Strong>{call.name}</Caption1Strong>
            <Hint>{addressOf(call.place)}</Hint>
          </div>
          <Button
            size="small"
            style={{ flex: "none" }}
            aria-label={`Run again ${call.name}, ${addressOf(call.place)}`}
            onClick={(event) => {
              leaveFocusInView(event);
              void runAgain(host, call);
            }}
          >
            Run again
          </Button>
        </Row>
      ))}
    </Section>
  );
}
