import { Button, Select, Spinner } from "@fluentui/react-components";
import { type ReactElement, useMemo, useState } from "react";
import { useHost } from "../host";
import { Chart } from "../parts/chart";
import { leaveFocusInView } from "../parts/focus";
import { formatFixed, formatNumber } from "../parts/format";
import { Figures, Hint, Row, Section } from "../parts/layout";
import { recordsOf } from "../parts/records";
import { type Async, useAsync } from "../parts/use-async";
import { type Ask, type DealChart, contractCharts, resultCharts } from "./charts";
import { type Contract, argumentsFor, contractsOf, withUsualEffort } from "./contracts";
import type { Inputs } from "./inputs";

interface Subject {
  inputs: Inputs;
  contract?: Contract;
}

function useAnswer<Value>({ inputs, contract }: Subject, work: (ask: Ask) => Promise<Value>): Async<Value> {
  const { desk } = useHost();
  return useAsync(
    (signal) =>
      work(async (name, changes) =>
        desk.evaluate(name, argumentsFor(name, inputs, { ...contract?.terms, ...changes }), { signal }),
      ),
    [inputs, contract],
  );
}

/** Numbers for inputs that have since changed are faded until the new ones come. */
function Answer({ answer, children }: { answer: Async<unknown>; children: ReactElement | undefined }): ReactElement {
  if (answer.error) return <Hint>{answer.error}</Hint>;
  if (!children) return <Spinner size="tiny" delay={300} aria-label="Calculating" />;
  return (
    <div aria-busy={answer.isBusy} style={answer.isBusy ? { opacity: 0.4, transition: "opacity 0s 0.3s" } : undefined}>
      {children}
    </div>
  );
}

const percent = (fraction: unknown): string => `${formatFixed(100 * Number(fraction), 2)}%`;

function Price(subject: Required<Subject>): ReactElement {
  const answer = useAnswer(subject, async (ask) => recordsOf(await ask(`${subject.contract.prefix}.PRICE`))[0]);
  const price = answer.value;
  const [label, key] = subject.contract.tranche ? ["Expected loss", "ExpectedLoss"] : ["Trigger chance", "Probability"];
  return (
    <Answer answer={answer}>
      {price && (
        <Section>
          <Figures
            pairs={[
              ["Par spread", `${formatFixed(Number(price.Spread), 2)} bp`],
              ...(subject.inputs.written.has("coupon") ? [["Upfront", percent(price.Upfront)] as const] : []),
              [label, percent(price[key])],
            ]}
          />
          <Hint>
            {price.Method === "montecarlo" ? "Standard" : "Estimated"} error of the spread:{" "}
            {formatNumber(Number(price.Error), 2)} bp.
          </Hint>
        </Section>
      )}
    </Answer>
  );
}

function ChartSection({ chart, ...subject }: Subject & { chart: DealChart }): ReactElement {
  const answer = useAnswer(subject, chart.draw);
  return (
    <Section title={chart.title}>
      <Answer answer={answer}>{answer.value && <Chart drawing={answer.value} />}</Answer>
    </Section>
  );
}

/** Whether pricing it again a dozen times could take long. */
function isCostly({ engine, copula, portfolio }: Inputs): boolean {
  const factors = (copula?.kind === "family" ? copula.loadings?.entries : undefined) ?? portfolio?.loadings;
  const hasManyFactors = (copula?.kind === "family" && copula.matrix !== undefined) || (factors?.[0].length ?? 1) > 1;
  return engine?.method === "montecarlo" || hasManyFactors || (portfolio?.names.length ?? 0) > 250;
}

/** Whether the cell itself may be a long simulation, which the pane must not repeat. */
function isLongRun({ engine }: Inputs): boolean {
  const maySimulate = engine?.method === "montecarlo" || engine?.method === "auto";
  return maySimulate && (engine.paths ?? engine.accuracy) !== undefined;
}

interface Props {
  inputs: Inputs;
  /** How many of the result's contracts follow the selected cell. */
  fromEnd: number;
  /** Stands between the price and the charts. */
  children: ReactElement;
}

/** The price and charts of one of a call's contracts. */
export function Analysis({ inputs, fromEnd, children }: Props): ReactElement {
  const contracts = useMemo(() => contractsOf(inputs), [inputs]);
  const charted = useMemo(() => withUsualEffort(inputs), [inputs]);
  const [chosen, setChosen] = useState(Math.max(contracts.length - 1 - fromEnd, 0));
  const [isAskedFor, setIsAskedFor] = useState(false);
  const contract: Contract | undefined = contracts[chosen] ?? contracts[0];
  const charts = contract ? contractCharts(inputs, contract) : resultCharts(inputs);

  if (charts.length > 0 && isCostly(inputs) && !isAskedFor) {
    return (
      <>
        {children}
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
      </>
    );
  }
  return (
    <>
      {contract && (
        <Section title={contracts.length === 1 ? contract.label : undefined}>
          {contracts.length > 1 && (
            <Select aria-label="Contract" value={chosen} onChange={(_, { value }) => setChosen(Number(value))}>
              {contracts.map(({ label }, index) => (
                <option key={index} value={index}>
                  {label}
                </option>
              ))}
            </Select>
          )}
          {!isLongRun(inputs) && <Price inputs={inputs} contract={contract} />}
        </Section>
      )}
      {children}
      {charts.map((chart) => (
        <ChartSection key={chart.title} chart={chart} inputs={charted} contract={contract} />
      ))}
    </>
  );
}
