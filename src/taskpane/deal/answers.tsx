// What the views of a deal are made of.
import { Button, Spinner } from "@fluentui/react-components";
import { type DependencyList, type ReactElement, useMemo, useState } from "react";
import type { Spill } from "../../cells/cell";
import type { DeskFunction, Typed } from "../../functions/declaration";
import type { Desk } from "../../functions/open-desk";
import { useHost } from "../host";
import { Chart, type Drawing } from "../parts/chart";
import { leaveFocusInView } from "../parts/focus";
import { Hint, Row, Section } from "../parts/layout";
import { type Async, useAsync } from "../parts/use-async";
import { type Deal, argumentsFor, withUsualEffort } from "./deal";
import { isCostly } from "./effort";

type Changes = Record<string, unknown>;

/** Evaluates a function on the deal's own arguments, with some of them changed. */
export interface Ask {
  (name: string, changes?: Changes): Promise<Spill>;
  /** The same, for a function with typed results. */
  results<Result>(declared: DeskFunction & Typed<Result>, changes?: Changes): Promise<Result[]>;
}

export function askAbout(desk: Desk, deal: Deal, signal: AbortSignal): Ask {
  const results: Ask["results"] = async (declared, changes) =>
    desk.results(declared, argumentsFor(declared.name, deal, changes), { signal });
  const spill = async (name: string, changes?: Changes): Promise<Spill> =>
    desk.evaluate(name, argumentsFor(name, deal, changes), { signal });
  return Object.assign(spill, { results });
}

export interface DealChart {
  readonly title: string;
  draw(ask: Ask): Promise<Drawing>;
}

/** Runs `work` again when the deal or any of `inputs` changes. */
export function useAnswer<Value>(deal: Deal, work: (ask: Ask) => Promise<Value>, inputs: DependencyList): Async<Value> {
  const { desk } = useHost();
  return useAsync((signal) => work(askAbout(desk, deal, signal)), [deal, ...inputs]);
}

/** Numbers for inputs that have since changed are faded until the new ones come. */
export function Answer({
  answer,
  children,
}: {
  answer: Async<unknown>;
  children: ReactElement | undefined;
}): ReactElement {
  if (answer.error) return <Hint>{answer.error}</Hint>;
  if (!children) return <Spinner size="tiny" delay={300} aria-label="Calculating" />;
  return (
    <div aria-busy={answer.isBusy} style={answer.isBusy ? { opacity: 0.4, transition: "opacity 0s 0.3s" } : undefined}>
      {children}
    </div>
  );
}

export function ChartSection({ deal, chart }: { deal: Deal; chart: DealChart }): ReactElement {
  const answer = useAnswer(deal, chart.draw, [chart]);
  return (
    <Section title={chart.title}>
      <Answer answer={answer}>{answer.value && <Chart drawing={answer.value} />}</Answer>
    </Section>
  );
}

/** A chart is drawn again whenever it is a new object. Those of a costly deal wait until they are asked for. */
export function Charts({ deal, charts }: { deal: Deal; charts: readonly DealChart[] }): ReactElement {
  const charted = useMemo(() => withUsualEffort(deal), [deal]);
  const waits = useMemo(() => isCostly(deal), [deal]);
  const [isAskedFor, setIsAskedFor] = useState(false);
  if (!waits || isAskedFor) {
    return (
      <>
        {charts.map((chart) => (
          <ChartSection key={chart.title} deal={charted} chart={chart} />
        ))}
      </>
    );
  }
  return (
    <Row spread>
      <Hint>The charts price this deal again several times, by the default method. That may take a while.</Hint>
      <Button
        size="small"
        style={{ flex: "none" }}
        onClick={(event) => {
          leaveFocusInView(event);
          setIsAskedFor(true);
        }}
      >
        Draw charts
      </Button>
    </Row>
  );
}
