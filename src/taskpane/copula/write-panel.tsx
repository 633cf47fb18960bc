import { Button, Field, Input, useRestoreFocusTarget } from "@fluentui/react-components";
import { type ReactElement, useEffect, useState } from "react";
import { localAddress } from "../area";
import { useHost } from "../host";
import { Row, Section } from "../parts/layout";
import { useAction } from "../parts/use-action";
import { useQuestion } from "../parts/use-question";
import type { Block } from "./block";
import { type Draft, listOf } from "./draft";
import { writeList, writtenMessage } from "./write-list";

interface Props {
  draft: Draft;
  /** The list that was last read or written. */
  block: Block | undefined;
  onWritten(block: Block): void;
}

export function WritePanel({ draft, block, onWritten }: Props): ReactElement {
  const { workbook } = useHost();
  const action = useAction();
  const { ask, dialog } = useQuestion();
  const refocused = useRestoreFocusTarget();
  const [name, setName] = useState("MyCopula");
  useEffect(() => block && setName(block.name ?? ""), [block]);

  const write = (replaces?: Block): void =>
    action.start(async () => {
      const place = replaces?.area ?? (await workbook.selection());
      const written = await writeList(workbook, listOf(draft), { place, name: name.trim(), replaces }, ask);
      if (written) onWritten(written);
      return written && writtenMessage(written, replaces);
    });

  return (
    <Section>
      <Field label="Defined name" orientation="horizontal">
        <Input value={name} placeholder="None" onChange={(_, { value }) => setName(value)} />
      </Field>
      <Row>
        {block && (
          <Button {...refocused} appearance="primary" disabledFocusable={action.isBusy} onClick={() => write(block)}>
            Update {localAddress(block.area)}
          </Button>
        )}
        <Button
          {...refocused}
          appearance={block ? "secondary" : "primary"}
          disabledFocusable={action.isBusy}
          onClick={() => write()}
        >
          Write at selection
        </Button>
      </Row>
      {action.notice}
      {dialog}
    </Section>
  );
}
