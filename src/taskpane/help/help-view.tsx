import {
  Accordion,
  AccordionHeader,
  AccordionItem,
  AccordionPanel,
  Button,
  Caption1Strong,
  SearchBox,
  makeStyles,
  tokens,
} from "@fluentui/react-components";
import { type ReactElement, useState } from "react";
import type { Declaration } from "../../functions/declaration";
import { exampleFormula } from "../../functions/example-formula";
import { signatureOf } from "../../functions/signature";
import { EXAMPLES } from "../examples";
import { insertExample } from "../examples/insert";
import { useHost } from "../host";
import { countOf } from "../parts/format";
import { Code, Facts, Hint, Row, Section } from "../parts/layout";
import { useAction } from "../parts/use-action";
import { searchFunctions } from "./search";

const useStyles = makeStyles({
  item: { borderBottom: `1px solid ${tokens.colorNeutralStroke2}` },
  header: { padding: "6px 0", textAlign: "left" },
  panel: { margin: "0 0 12px" },
});

function FunctionHelp({ declared }: { declared: Declaration }): ReactElement {
  const styles = useStyles();
  return (
    <AccordionItem value={declared.name} className={styles.item}>
      <AccordionHeader expandIconPosition="end" button={{ className: styles.header }}>
        <div>
          <Caption1Strong>{declared.name}</Caption1Strong>
          <Hint>{declared.summary}</Hint>
        </div>
      </AccordionHeader>
      <AccordionPanel className={styles.panel}>
        <Section>
          <Code>{signatureOf(declared)}</Code>
          <Facts pairs={declared.parameters.map(({ name, help }) => [name, help])} />
          <Caption1Strong>Example</Caption1Strong>
          <Code>{exampleFormula(declared)}</Code>
          {declared.options.length > 0 && <Caption1Strong>Options</Caption1Strong>}
          <Facts pairs={declared.options.map(({ key, help }) => [key, help])} />
        </Section>
      </AccordionPanel>
    </AccordionItem>
  );
}

function ExampleSheets(): ReactElement {
  const host = useHost();
  const action = useAction();
  return (
    <Section title="Example sheets">
      {EXAMPLES.map((example) => (
        <Row spread key={example.name}>
          <div>
            <Caption1Strong>{example.name}</Caption1Strong>
            <Hint>{example.summary}</Hint>
          </div>
          <Button
            size="small"
            style={{ flex: "none" }}
            aria-label={`Insert ${example.name}`}
            disabledFocusable={action.isBusy}
            onClick={() => action.start(async () => `Added the sheet ${await insertExample(host, example)}.`)}
          >
            Insert
          </Button>
        </Row>
      ))}
      {action.notice}
    </Section>
  );
}

export function HelpView(): ReactElement {
  const [query, setQuery] = useState("");
  const found = searchFunctions(query);
  return (
    <>
      <SearchBox
        aria-label="Search the functions"
        placeholder="Search the functions"
        value={query}
        onChange={(_, { value }) => setQuery(value)}
      />
      {query.trim() === "" && <ExampleSheets />}
      <Section title="Functions">
        <div role="status">{query.trim() !== "" && <Hint>{countOf(found.length, "function")} found.</Hint>}</div>
        <Accordion collapsible>
          {found.map((declared) => (
            <FunctionHelp key={declared.name} declared={declared} />
          ))}
        </Accordion>
      </Section>
    </>
  );
}
