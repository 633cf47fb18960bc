import { Accordion, AccordionHeader, AccordionItem, AccordionPanel, Spinner } from "@fluentui/react-components";
import { CursorClickRegular } from "@fluentui/react-icons";
import { type ReactElement, useMemo, useRef } from "react";
import { findFunction } from "../../functions/desk";
import { type Place, addressOf, areaAt, areaFor } from "../area";
import type { CellCall } from "../call-log";
import { functionsIn } from "../formulas";
import { type Host, useHost } from "../host";
import { DataTable } from "../parts/data-table";
import { Empty, Facts, Hint, Row, Section } from "../parts/layout";
import { Notice } from "../parts/notice";
import { useAsync } from "../parts/use-async";
import { useRevision } from "../parts/use-revision";
import { callAt } from "../selected-call";
import { Analysis } from "./analysis";
import { describeInputs, describeNames } from "./describe";
import { type Inputs, readInputs } from "./inputs";

const REFRESH_MS = 150;
const MOST_NAMES = 500;

interface Selected {
  readonly place: Place;
  readonly call: CellCall | undefined;
}

/** A workbook that has just been opened shows saved values, so its cell is asked, once, to make its call. */
async function findSelected(host: Host, woken: Set<string>): Promise<Selected> {
  const place = areaAt(await host.workbook.selection());
  const call = await callAt(host, place);
  if (!call && !woken.has(addressOf(place))) {
    const [[formula]] = (await host.workbook.read(place)).formulas;
    if (functionsIn(formula).length > 0) {
      woken.add(addressOf(place));
      await host.workbook.recalculate(place);
    }
  }
  return { place, call };
}

function Reading({ inputs }: { inputs: Inputs }): ReactElement {
  const { portfolio } = inputs;
  const pairs = useMemo(() => describeInputs(inputs), [inputs]);
  const names = useMemo(() => portfolio && describeNames(portfolio).slice(0, MOST_NAMES), [portfolio]);
  return (
    <Section title="How the inputs were read">
      <Facts pairs={pairs} />
      {names && (
        <Accordion collapsible>
          <AccordionItem value="names">
            <AccordionHeader size="small" button={{ style: { padding: 0 } }}>
              {names.length < MOST_NAMES ? "Name by name" : `The first ${MOST_NAMES} names`}
            </AccordionHeader>
            <AccordionPanel style={{ margin: 0 }}>
              <DataTable label="The names" header={["Name", "Credit", "Recovery", "Notional"]} rows={names} />
            </AccordionPanel>
          </AccordionItem>
        </Accordion>
      )}
    </Section>
  );
}

/** How far a cell is from the last row of a call's result, or from the last column of a result in one row. */
function cellsAfter(cell: Place, { place, outcome }: CellCall): number {
  if (!outcome || !("spill" in outcome)) return Infinity;
  const { rows, columns } = areaFor(place, outcome.spill);
  return rows > 1 ? place.row + rows - 1 - cell.row : place.column + columns - 1 - cell.column;
}

function Deal({ place, call }: { place: Place; call: CellCall }): ReactElement {
  const { name, args, outcome } = call;
  const inputs = useMemo(() => readInputs(name, args), [name, args]);
  const failure = outcome && "failure" in outcome ? outcome.failure : undefined;
  return (
    <>
      <Section title={`${name} in ${addressOf(call.place)}`}>
        <Row spread>
          <Hint>{findFunction(name).summary}</Hint>
          {!outcome && <Spinner size="extra-tiny" delay={300} aria-label="Calculating" />}
        </Row>
        {failure && (
          <Notice intent="error" title={failure.code}>
            {failure.message}
          </Notice>
        )}
      </Section>
      {inputs && failure && <Reading inputs={inputs} />}
      {inputs && !failure && (
        <Analysis key={addressOf(place)} inputs={inputs} fromEnd={cellsAfter(place, call)}>
          <Reading inputs={inputs} />
        </Analysis>
      )}
    </>
  );
}

export function DealView(): ReactElement {
  const host = useHost();
  const woken = useRef(new Set<string>());
  const revision = useRevision(REFRESH_MS, host.workbook, host.calls);
  const { value } = useAsync(() => findSelected(host, woken.current), [revision]);
  if (value?.call) return <Deal place={value.place} call={value.call} />;
  return (
    <Empty icon={<CursorClickRegular />} title="Select a pricing cell">
      You will see how its inputs were read, with charts of the deal. For a cell in error, the whole message.
    </Empty>
  );
}
