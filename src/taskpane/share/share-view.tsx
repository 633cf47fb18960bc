import { Button } from "@fluentui/react-components";
import { WeatherSnowflakeRegular, WrenchRegular } from "@fluentui/react-icons";
import type { ReactElement } from "react";
import { useHost } from "../host";
import { countOf } from "../parts/format";
import { Hint, Row, Section } from "../parts/layout";
import { useAction } from "../parts/use-action";
import { freezeCopy } from "./freeze";
import { repairFormulas } from "./repair";

interface ToolProps {
  title: string;
  help: string;
  button: string;
  icon: ReactElement;
  work(): Promise<string>;
}

function Tool({ title, help, button, icon, work }: ToolProps): ReactElement {
  const action = useAction();
  return (
    <Section title={title}>
      <Hint>{help}</Hint>
      <Row>
        <Button icon={icon} disabledFocusable={action.isBusy} onClick={() => action.start(work)}>
          {button}
        </Button>
      </Row>
      {action.notice}
    </Section>
  );
}

export function ShareView(): ReactElement {
  const { workbook } = useHost();
  return (
    <>
      <Tool
        title="For readers without the add-in"
        help="Adds a copy in plain values of each sheet that has formulas, and a sheet that notes the pricing formulas, the version and the time. Your own sheets stay as they are."
        button="Freeze a copy"
        icon={<WeatherSnowflakeRegular />}
        work={async () => `Added ${(await freezeCopy(workbook, new Date())).join(", ")}.`}
      />
      <Tool
        title="When a workbook comes back"
        help="A workbook saved without the add-in can keep showing #NAME?. This enters those formulas again."
        button="Repair formulas"
        icon={<WrenchRegular />}
        work={async () => {
          const count = await repairFormulas(workbook);
          return count === 0 ? "No formula needed repair." : `Entered ${countOf(count, "formula")} again.`;
        }}
      />
    </>
  );
}
