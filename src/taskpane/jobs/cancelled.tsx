import { Button, Caption1Strong } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { addressOf } from "../area";
import type { CellCall } from "../call-log";
import { type Host, useHost } from "../host";
import { leaveFocusInView } from "../parts/focus";
import { Hint, Row, Section } from "../parts/layout";
import { useAsync } from "../parts/use-async";
import { useRevision } from "../parts/use-revision";
import { isCurrent } from "../selected-call";
import { cancelledCalls, runAgain } from "./run-again";

const REFRESH_MS = 200;
const MOST_LISTED = 10;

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
