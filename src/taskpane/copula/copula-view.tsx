import { Button } from "@fluentui/react-components";
import { EditRegular } from "@fluentui/react-icons";
import { type ReactElement, useState } from "react";
import { FAMILIES } from "../../engine/copulas/families";
import { useHost } from "../host";
import { Row, Section } from "../parts/layout";
import { useAction } from "../parts/use-action";
import { type Block, readSelectedCopula } from "./block";
import { typicalDraft } from "./draft";
import { FamilyEditor } from "./family-editor";
import { WritePanel } from "./write-panel";

export function CopulaView(): ReactElement {
  const { workbook } = useHost();
  const action = useAction();
  const [draft, setDraft] = useState(() => typicalDraft(FAMILIES[0]));
  const [block, setBlock] = useState<Block>();

  async function editSelection(): Promise<undefined> {
    const selected = await readSelectedCopula(workbook);
    setDraft(selected.draft);
    setBlock(selected.block);
  }

  return (
    <>
      <Section>
        <Row>
          <Button size="small" icon={<EditRegular />} onClick={() => action.start(editSelection)}>
            Edit selected list
          </Button>
        </Row>
        {action.notice}
      </Section>
      <FamilyEditor draft={draft} onChange={setDraft} />
      <WritePanel draft={draft} block={block} onWritten={setBlock} />
    </>
  );
}
