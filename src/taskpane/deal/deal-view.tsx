import { Spinner } from "@fluentui/react-components";
import { CursorClickRegular } from "@fluentui/react-icons";
import { type ReactElement, useMemo, useRef } from "react";
import { findFunction } from "../../functions/desk";
import { addressOf } from "../area";
import { functionsIn } from "../formulas";
import { useHost } from "../host";
import { Empty, Hint, Row, Section } from "../parts/layout";
import { Notice } from "../parts/notice";
import { useAsync } from "../parts/use-async";
import { useCatchingUp } from "../parts/use-followed";
import { useRevision } from "../parts/use-revision";
import { ChartSection } from "./answers";
import { readDeal } from "./deal";
import { ReadingView } from "./reading/reading-view";
import { type Selection, findSelection } from "./selection";
import { VIEWS } from "./views";
import { loanCharts } from "./views/loans";

const REFRESH_MS = 150;

function SelectedDeal({ call, formula, shown }: Selection): ReactElement {
  const { desk } = useHost();
  const { name, args, outcome } = call;
  const { value: deal, error } = useAsync(() => readDeal(name, args, desk.dateSystem), [name, args]);
  const failure = outcome && "failure" in outcome ? outcome.failure : undefined;
  const view = deal && !failure ? VIEWS.find(({ serves }) => serves(deal)) : undefined;
  const charts = useMemo(() => (deal ? loanCharts(deal) : []), [deal]);
  const reading = deal && <ReadingView deal={deal} />;
  return (
    <>
      <Section title={`${name} in ${addressOf(call.place)}`}>
        <Row spread>
          <Hint>{findFunction(name).summary}</Hint>
          {!outcome && <Spinner size="extra-tiny" delay={300} aria-label="Calculating" />}
        </Row>
        {functionsIn(formula).length > 1 && (
          <Hint>The formula makes several calls. This is the last that it made.</Hint>
        )}
        {(failure ?? error) && (
          <Notice intent="error" title={failure?.code}>
            {failure?.message ?? error}
          </Notice>
        )}
      </Section>
      {view && reading ? (
        <view.Body deal={deal} shown={shown}>
          {reading}
        </view.Body>
      ) : (
        reading
      )}
      {!failure && charts.map((chart) => <ChartSection key={chart.title} deal={deal!} chart={chart} />)}
    </>
  );
}

export function DealView(): ReactElement {
  const host = useHost();
  const woken = useRef(new Set<string>());
  const revision = useRevision(REFRESH_MS, host.workbook, host.calls);
  const { value: selection } = useAsync(() => findSelection(host, woken.current), [revision]);
  useCatchingUp();
  if (selection) return <SelectedDeal key={`${addressOf(selection.cell)} ${selection.formula}`} {...selection} />;
  return (
    <Empty icon={<CursorClickRegular />} title="Select a pricing cell">
      You will see how its inputs were read, with charts of the deal. For a cell in error, the whole message.
    </Empty>
  );
}
