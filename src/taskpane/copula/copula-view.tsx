import { Button } from "@fluentui/react-components";
import { DataScatterRegular, EditRegular } from "@fluentui/react-icons";
import { type ReactElement, useState } from "react";
import { FAMILIES } from "../../engine/copulas/families";
import { addressOf } from "../area";
import { useHost } from "../host";
import { Row, Section } from "../parts/layout";
import { useAction } from "../parts/use-action";
import { type Block, readSelectedCopula } from "./block";
import { type Draft, typicalDraft } from "./draft";
import { FamilyEditor } from "./family-editor";
import { FitPanel } from "./fit-panel";
import { type SelectedHistory, readSelectedHistory } from "./history";
import { Preview, type Scatter } from "./preview";
import { WritePanel } from "./write-panel";

export function CopulaView(): ReactElement {
  const { workbook } = useHost();
  const action = useAction();
  const [draft, setDraft] = useState(() => typicalDraft(FAMILIES[0]));
  const [block, setBlock] = useState<Block>();
  const [fitting, setFitting] = useState<{ history: SelectedHistory; data?: Scatter }>();

  async function editSelection(): Promise<undefined> {
    const selected = await readSelectedCopula(workbook);
    setDraft(selected.draft);
    setBlock(selected.block);
    setFitting(undefined);
  }

  async function fitSelection(): Promise<undefined> {
    setFitting({ history: await readSelectedHistory(workbook) });
  }

  function showFit(fitted: Draft, data: Scatter): void {
    setDraft(fitted);
    setFitting((current) => current && { ...current, data });
  }

  return (
    <>
      <Section>
        <Row>
          <Button size="small" icon={<EditRegular />} onClick={() => action.start(editSelection)}>
            Edit selected list
          </Button>
          <Button size="small" icon={<DataScatterRegular />} onClick={() => action.start(fitSelection)}>
            Fit selected history
          </Button>
        </Row>
        {action.notice}
      </Section>
      {fitting && (
        <FitPanel
          key={addressOf(fitting.history.area)}
          history={fitting.history}
          onFitted={showFit}
          onClose={() => setFitting(undefined)}
        />
      )}
      <FamilyEditor draft={draft} onChange={setDraft} />
      <Preview draft={draft} data={fitting?.data} />
      <WritePanel draft={draft} block={block} onWritten={setBlock} />
    </>
  );
}
