import { Button } from "@fluentui/react-components";
import { DataScatterRegular, EditRegular } from "@fluentui/react-icons";
import { type ReactElement, useMemo, useState } from "react";
import { FAMILIES } from "../../engine/copulas/families";
import { addressOf } from "../area";
import { useHost } from "../host";
import { Row, Section } from "../parts/layout";
import { useAction } from "../parts/use-action";
import { useFollowed } from "../parts/use-followed";
import { type ListBlock, readSelectedCopula } from "./block";
import { typicalDraft } from "./draft";
import { FamilyEditor } from "./family-editor";
import { FitPanel } from "./fit-panel";
import type { Form } from "./form";
import { type SelectedHistory, readSelectedHistory } from "./history";
import { Preview } from "./preview";
import { useFit } from "./use-fit";
import { WritePanel } from "./write-panel";

export function CopulaView(): ReactElement {
  const { workbook } = useHost();
  const block = useFollowed<ListBlock>();
  const history = useFollowed<SelectedHistory>();
  const fit = useFit(history.value);

  // What is shown is all that can be written. Under a fit it is that fit, or an edit of it, or nothing.
  const [own, setOwn] = useState<Form>(() => ({ draft: typicalDraft(FAMILIES[0]) }));
  const [edit, setEdit] = useState<{ form: Form; of: unknown }>();
  const fitted = useMemo(() => fit.fitted && { draft: fit.fitted.draft }, [fit.fitted]);
  const form = !history.value ? own : fitted && (edit?.of === fitted ? edit.form : fitted);
  const change = (next: Form): void => (history.value ? setEdit({ form: next, of: fitted }) : setOwn(next));
  const reading = useAction(form);

  async function editSelection(): Promise<undefined> {
    const selected = await readSelectedCopula(workbook);
    setOwn({ draft: selected.draft });
    block.set(selected.block);
    history.set(undefined);
  }

  async function fitSelection(): Promise<undefined> {
    history.set(await readSelectedHistory(workbook));
  }

  function closeFit(): void {
    if (form) setOwn(form);
    history.set(undefined);
  }

  return (
    <>
      <Section>
        <Row wraps>
          <Button size="small" icon={<EditRegular />} {...reading.button(editSelection)}>
            Edit selected list
          </Button>
          <Button size="small" icon={<DataScatterRegular />} {...reading.button(fitSelection)}>
            Fit selected history
          </Button>
        </Row>
        {reading.notice}
      </Section>
      {history.value && <FitPanel fit={fit} address={addressOf(history.value.area)} onClose={closeFit} />}
      {form && <FamilyEditor form={form} onChange={change} />}
      {form && <Preview form={form} data={fit.fitted?.data} />}
      <WritePanel form={reading.isBusy ? undefined : form} block={block} />
    </>
  );
}
