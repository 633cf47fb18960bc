import { Button, Spinner } from "@fluentui/react-components";
import { WeatherSnowflakeRegular, WrenchRegular } from "@fluentui/react-icons";
import { type ReactElement, useState } from "react";
import { DeskError } from "../../engine/errors";
import { useHost } from "../host";
import { leaveFocusInView } from "../parts/focus";
import { countOf, listed } from "../parts/format";
import { Hint, Row, Section } from "../parts/layout";
import { Notice } from "../parts/notice";
import { useAction } from "../parts/use-action";
import { freezeCopy } from "./freeze";
import { repairFormulas } from "./repair";

function Freeze(): ReactElement {
  const host = useHost();
  const action = useAction();
  const [interest, setInterest] = useState<AbortController>();
  const [awaited, setAwaited] = useState<string>();
  const [failed, setFailed] = useState<readonly string[]>([]);

  async function freeze(): Promise<string> {
    const own = new AbortController();
    setInterest(own);
    setFailed([]);
    const frozen = await freezeCopy(host, { signal: own.signal, report: setAwaited });
    setFailed(frozen.failed);
    return `Added ${frozen.added.join(", ")}.`;
  }

  return (
    <Section title="For readers without the add-in">
      <Hint>
        Adds a copy in plain values of each sheet that has formulas, and a sheet that notes the pricing formulas, the
        version and the time. It holds the feeds and waits for every price first. Your own sheets stay as they are.
      </Hint>
      {host.workbook.copyClearsUndo && <Notice intent="warning">Freezing clears Excel's undo history.</Notice>}
      <Row>
        <Button icon={<WeatherSnowflakeRegular />} {...action.button(freeze)}>
          Freeze a copy
        </Button>
      </Row>
      {action.isBusy && (
        <Row spread>
          <Spinner size="extra-tiny" label={<Hint>{awaited ? `Waiting for ${awaited}.` : "Copying."}</Hint>} />
          <Button
            size="small"
            style={{ flex: "none" }}
            disabledFocusable={!awaited}
            onClick={(event) => {
              leaveFocusInView(event);
              interest?.abort(new DeskError("Stopped. Nothing was frozen."));
            }}
          >
            Stop
          </Button>
        </Row>
      )}
      {action.notice}
      {failed.length > 0 && (
        <Notice intent="warning">The copy has no price where a function had failed: {listed(failed, 3)}.</Notice>
      )}
    </Section>
  );
}

function Repair(): ReactElement {
  const { workbook } = useHost();
  const action = useAction();
  async function repair(): Promise<string> {
    const count = await repairFormulas(workbook);
    return count === 0 ? "No formula needed repair." : `Entered ${countOf(count, "formula")} again.`;
  }
  return (
    <Section title="When a workbook comes back">
      <Hint>A workbook saved without the add-in can keep showing #NAME?. This enters those formulas again.</Hint>
      <Row>
        <Button icon={<WrenchRegular />} {...action.button(repair)}>
          Repair formulas
        </Button>
      </Row>
      {action.notice}
    </Section>
  );
}

export function ShareView(): ReactElement {
  return (
    <>
      <Freeze />
      <Repair />
    </>
  );
}
