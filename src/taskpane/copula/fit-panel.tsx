import { Button, Field, Link, Select, Spinner } from "@fluentui/react-components";
import { DismissRegular } from "@fluentui/react-icons";
import { type ReactElement, useEffect, useState } from "react";
import { toRange } from "../../cells/cell";
import { DATA_KINDS } from "../../cells/history/read";
import { familyOf } from "../../engine/copulas/families";
import { addressOf } from "../area";
import { useHost } from "../host";
import { DataTable } from "../parts/data-table";
import { leaveFocusInView } from "../parts/focus";
import { formatFixed } from "../parts/format";
import { Hint, Row, Section } from "../parts/layout";
import { Notice } from "../parts/notice";
import { recordsOf } from "../parts/records";
import { useAsync } from "../parts/use-async";
import { type Draft, readDraft } from "./draft";
import { type SelectedHistory, scatterOf } from "./history";
import type { Scatter } from "./preview";

const STRUCTURES = { exchangeable: "One for all", factor: "One factor", full: "Full matrix" };

interface Props {
  history: SelectedHistory;
  onFitted(draft: Draft, data: Scatter): void;
  onClose(): void;
}

function Choice(props: { label: string; value: string; titles: object; onChange(value: string): void }): ReactElement {
  return (
    <Field label={props.label} size="small" style={{ flex: 1 }}>
      <Select value={props.value} onChange={(_, { value }) => props.onChange(value)}>
        {Object.entries(props.titles).map(([value, title]) => (
          <option key={value} value={value}>
            {title}
          </option>
        ))}
      </Select>
    </Field>
  );
}

const KINDS = Object.fromEntries(DATA_KINDS.map((kind) => [kind, kind[0].toUpperCase() + kind.slice(1)]));
const figure = (value: unknown, decimals: number): string =>
  typeof value === "number" ? formatFixed(value, decimals) : "–";

/** `gumbel(survival=TRUE)` as `Survival Gumbel`. */
function titleOf(written: string): string {
  const { title } = familyOf(written.replace(/\(.*/, ""));
  return written.includes("survival") ? `Survival ${title}` : title;
}

/** Ranks the families on a history, and hands on the fit of the best, or of the one that is picked. */
export function FitPanel({ history, onFitted, onClose }: Props): ReactElement {
  const { desk } = useHost();
  const [kind, setKind] = useState("returns");
  const [structure, setStructure] = useState("exchangeable");
  const [picked, setPicked] = useState<{ family: string }>();
  // Left unstated, returns are checked, so that levels are not fitted by mistake.
  const dataOption = kind === "returns" ? "" : `data=${kind}`;
  const options = `structure=${structure}; ${dataOption}`;

  const ranking = useAsync(
    async (signal) => recordsOf(await desk.evaluate("COPULA.COMPARE", [history.values, options], { signal })),
    [history, options],
  );
  const family = picked?.family ?? ranking.value?.[0].Family;
  const fit = useAsync(
    async (signal) => {
      if (!family || ranking.isBusy) return undefined;
      const list = await desk.evaluate("COPULA.FIT", [history.values, family, options], { signal });
      return { draft: readDraft(toRange(list)), data: scatterOf(history, dataOption) };
    },
    [ranking, picked],
  );
  useEffect(() => fit.value && onFitted(fit.value.draft, fit.value.data), [fit.value]);

  const error = ranking.error ?? fit.error;
  const rows = ranking.value?.map(({ Family, LogLik, AIC, PValue }) => [
    <Link
      aria-pressed={Family === family}
      style={{ fontSize: "inherit", fontWeight: Family === family ? 700 : undefined }}
      onClick={() => setPicked({ family: String(Family) })}
    >
      {titleOf(String(Family))}
    </Link>,
    figure(LogLik, 1),
    figure(AIC, 1),
    typeof PValue === "number" && PValue < 0.01 ? "<0.01" : figure(PValue, 2),
  ]);
  return (
    <Section>
      <Row spread>
        <Hint>Fitted to {addressOf(history.area)}, best first.</Hint>
        <Button
          size="small"
          appearance="subtle"
          icon={<DismissRegular />}
          aria-label="Close the fit"
          onClick={(event) => {
            leaveFocusInView(event);
            onClose();
          }}
        />
      </Row>
      <Row>
        <Choice label="The series are" value={kind} titles={KINDS} onChange={setKind} />
        <Choice label="Correlations" value={structure} titles={STRUCTURES} onChange={setStructure} />
      </Row>
      {error && <Notice intent="error">{error}</Notice>}
      {ranking.isBusy && <Spinner size="tiny" label="Fitting each family" />}
      {rows && !ranking.isBusy && (
        <DataTable label="Families, best first" header={["Family", "LogLik", "AIC", "p-value"]} rows={rows} />
      )}
    </Section>
  );
}
