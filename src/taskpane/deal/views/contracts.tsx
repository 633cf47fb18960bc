import { Select } from "@fluentui/react-components";
import { type ReactElement, useMemo, useRef, useState } from "react";
import { formatFixed, formatNumber } from "../../parts/format";
import { Figures, Hint, Section } from "../../parts/layout";
import { Answer, Charts, useAnswer } from "../answers";
import type { Deal } from "../deal";
import { isLongRun } from "../effort";
import { type Contract, contractShown, contractsOf } from "./contract";
import { contractCharts } from "./contract-charts";
import type { View, ViewProps } from "./view";

const percent = (fraction: number): string => `${formatFixed(100 * fraction, 2)}%`;

function Price({ deal, contract }: { deal: Deal; contract: Contract }): ReactElement {
  const { terms, tranche } = contract;
  const answer = useAnswer(deal, async (ask) => (await ask.results(contract.price, terms))[0], [contract]);
  const price = answer.value;
  const label = tranche ? "Expected loss" : "Trigger chance";
  return (
    <Answer answer={answer}>
      {price && price.spread === undefined ? (
        <Hint>Defaults have already ended this contract.</Hint>
      ) : (
        price && (
          <Section>
            <Figures
              pairs={[
                ["Par spread", `${formatFixed(price.spread!, 2)} bp`],
                ...(deal.written.has("coupon") ? [["Upfront", percent(price.upfront)] as const] : []),
                [label, percent(price.triggered)],
              ]}
            />
            <Hint>
              {price.method === "montecarlo" ? "Standard" : "Estimated"} error of the spread:{" "}
              {formatNumber(price.error!, 2)} bp.
            </Hint>
          </Section>
        )
      )}
    </Answer>
  );
}

function Body({ deal, shown, children }: ViewProps): ReactElement {
  const all = useMemo(() => contractsOf(deal)!, [deal]);
  const [chosen, setChosen] = useState<number>();
  // A cell that is being priced again tells nothing for a moment.
  const inCell = useRef<number>();
  inCell.current = contractShown(all, shown) ?? inCell.current;
  const index = chosen ?? inCell.current;
  const contract = index === undefined ? undefined : (all.contracts[index] as Contract | undefined);
  const charts = useMemo(() => contract && contractCharts(deal, contract), [deal, contract]);
  const isOnly = all.contracts.length === 1;
  return (
    <>
      <Section title={isOnly ? all.contracts[0].label : undefined}>
        {!isOnly && (
          <Select
            aria-label="Contract"
            value={contract ? index : ""}
            onChange={(_, { value }) => setChosen(Number(value))}
          >
            {!contract && <option value="">Choose one of {all.contracts.length} contracts</option>}
            {all.contracts.map(({ label }, place) => (
              <option key={place} value={place}>
                {label}
              </option>
            ))}
          </Select>
        )}
        {contract && !isLongRun(deal) && <Price key={contract.label} deal={deal} contract={contract} />}
      </Section>
      {children}
      {charts && <Charts deal={deal} charts={charts} />}
    </>
  );
}

/** The price and charts of one tranche or rank. */
export const CONTRACTS_VIEW: View = { serves: (deal) => contractsOf(deal) !== undefined, Body };
