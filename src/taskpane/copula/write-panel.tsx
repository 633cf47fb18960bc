import { Button, Field, Input, useRestoreFocusTarget } from "@fluentui/react-components";
import { type ReactElement, useEffect, useState } from "react";
import { addressOf } from "../area";
import { useHost } from "../host";
import { Hint, Row, Section } from "../parts/layout";
import { type Action, useAction } from "../parts/use-action";
import type { Followed } from "../parts/use-followed";
import { useQuestion } from "../parts/use-question";
import { type ListBlock, findAgain } from "./block";
import { type Form, chosenList } from "./form";
import { writeList, writtenMessage } from "./write-list";

interface Props {
  /** Undefined while there is no copula to write, as during a fit. */
  form: Form | undefined;
  /** The list that was last read or written. */
  block: Followed<ListBlock>;
}

export function WritePanel({ form, block }: Props): ReactElement {
  const { workbook } = useHost();
  const action = useAction(form);
  const { ask, dialog } = useQuestion();
  const refocused = useRestoreFocusTarget();
  const [name, setName] = useState("MyCopula");
  useEffect(() => block.value && setName(block.value.name ?? ""), [block.value?.contents]);

  async function write(chosen: Form, isUpdate: boolean): Promise<string | undefined> {
    const list = chosenList(chosen);
    const replaces = isUpdate ? await findAgain(workbook, await block.latest()) : undefined;
    const place = replaces?.area ?? (await workbook.selection());
    const written = await writeList(workbook, list, { place, name: name.trim(), replaces }, ask);
    if (written) block.set(written);
    return written && writtenMessage(written, replaces);
  }
  const button = (isUpdate: boolean): Partial<ReturnType<Action["button"]>> => ({
    ...refocused,
    ...(form ? action.button(() => write(form, isUpdate)) : { disabledFocusable: true }),
  });

  return (
    <Section>
      <Field label="Defined name">
        <Input value={name} placeholder="None" onChange={(_, { value }) => setName(value)} />
      </Field>
      <Row wraps>
        {block.value && (
          <Button appearance="primary" style={{ overflowWrap: "anywhere" }} {...button(true)}>
            Update {addressOf(block.value.area)}
          </Button>
        )}
        <Button appearance={block.value ? "secondary" : "primary"} {...button(false)}>
          Write at selection
        </Button>
      </Row>
      {!form && <Hint>There is nothing to write until there is a fit.</Hint>}
      {action.notice}
      {dialog}
    </Section>
  );
}
