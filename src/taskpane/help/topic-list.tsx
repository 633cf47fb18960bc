import {
  Accordion,
  AccordionHeader,
  AccordionItem,
  AccordionPanel,
  Button,
  Caption1,
  Caption1Strong,
  makeStyles,
  tokens,
} from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { Family } from "../../engine/copulas/family";
import type { Declaration } from "../../functions/declaration";
import { exampleFormula } from "../../functions/calls/example-formula";
import { signatureOf } from "../../functions/signature";
import { typicalDraft } from "../copula/draft";
import type { Example } from "../examples/example";
import { insertExample } from "../examples/insert";
import { useHost } from "../host";
import { Code, Facts, Hint, Row, Section } from "../parts/layout";
import { useAction } from "../parts/use-action";
import { TOPICS, type Topic } from "./topics";

const useStyles = makeStyles({
  item: { borderBottom: `1px solid ${tokens.colorNeutralStroke2}` },
  header: { padding: "6px 0", textAlign: "left" },
  panel: { margin: "0 0 12px" },
  kind: { color: tokens.colorNeutralForeground3, marginLeft: "8px" },
});

function FunctionHelp({ declared }: { declared: Declaration }): ReactElement {
  return (
    <>
      <Code>{signatureOf(declared)}</Code>
      <Facts pairs={declared.parameters.map(({ name, help }) => [name, help])} />
      <Caption1Strong>Example</Caption1Strong>
      <Code>{exampleFormula(declared)}</Code>
      {declared.options.length > 0 && <Caption1Strong>Options</Caption1Strong>}
      <Facts pairs={declared.options.map(({ key, help }) => [key, help])} />
    </>
  );
}

function CopulaHelp({ family }: { family: Family }): ReactElement {
  if (family.structure === "states") return <Hint>Write it as a table with the headers Weight, Mean and Sigma.</Hint>;
  const settings = Object.entries(typicalDraft(family).parameters).map(([key, value]) => `${key}=${value}`);
  return (
    <>
      <Code>{settings.length > 0 ? `"${family.name}(${settings.join(", ")})"` : `"${family.name}"`}</Code>
      <Facts pairs={family.parameters.map(({ key, help }) => [key, help])} />
    </>
  );
}

function ExampleSheet({ example, heading }: { example: Example; heading: ReactElement }): ReactElement {
  const host = useHost();
  const action = useAction();
  return (
    <div className={useStyles().item} style={{ padding: "6px 0" }}>
      <Section>
        <Row spread>
          {heading}
          <Button
            size="small"
            style={{ flex: "none" }}
            aria-label={`Insert ${example.name}`}
            {...action.button(async () => `Added the sheet ${await insertExample(host, example)}.`)}
          >
            Insert
          </Button>
        </Row>
        {action.notice}
      </Section>
    </div>
  );
}

function TopicItem({ topic, namesKind }: { topic: Topic; namesKind: boolean }): ReactElement {
  const styles = useStyles();
  const heading = (
    <div>
      <Caption1Strong>{topic.title}</Caption1Strong>
      {namesKind && <Caption1 className={styles.kind}> {topic.kind}</Caption1>}
      <Hint>{topic.summary}</Hint>
    </div>
  );
  if (topic.kind === "Example sheet") return <ExampleSheet example={topic.example} heading={heading} />;
  return (
    <AccordionItem value={topic} className={styles.item}>
      <AccordionHeader expandIconPosition="end" button={{ className: styles.header }}>
        {heading}
      </AccordionHeader>
      <AccordionPanel className={styles.panel}>
        <Section>
          {topic.kind === "Function" && <FunctionHelp declared={topic.declared} />}
          {topic.kind === "Copula" && <CopulaHelp family={topic.family} />}
          {topic.kind === "Option" && <Facts pairs={[["Taken by", topic.takenBy.join(", ")]]} />}
        </Section>
      </AccordionPanel>
    </AccordionItem>
  );
}

/** `namesKind` is for a list of mixed topics. */
export function TopicList({
  topics,
  namesKind = false,
}: {
  topics: readonly Topic[];
  namesKind?: boolean;
}): ReactElement {
  return (
    <Accordion collapsible>
      {topics.map((topic) => (
        <TopicItem key={TOPICS.indexOf(topic)} topic={topic} namesKind={namesKind} />
      ))}
    </Accordion>
  );
}
