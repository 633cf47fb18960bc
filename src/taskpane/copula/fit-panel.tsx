import { Button, Field, Link, Select, Spinner } from "@fluentui/react-components";
import { DismissRegular } from "@fluentui/react-icons";
import type { ReactElement } from "react";
import { familyOf } from "../../engine/copulas/families";
import { DataTable } from "../parts/data-table";
import { leaveFocusInView } from "../parts/focus";
import { formatFixed } from "../parts/format";
import { Hint, Row, Section } from "../parts/layout";
import { Notice } from "../parts/notice";
import { CHOICES, type HistoryFit } from "./use-fit";

function Choice({ fit, option }: { fit: HistoryFit; option: keyof typeof CHOICES }): ReactElement {
  const { label, titles } = CHOICES[option];
  return (
    <Field label={label} size="small" style={{ flex: 1, minWidth: 0 }}>
      <Select value={fit.choices[option]} onChange={(_, { value }) => fit.choose(option, value)}>
        {Object.entries(titles).map(([value, title]) => (
          <option key={value} value={value}>
            {title}
          </option>
        ))}
      </Select>
    </Field>
  );
}

const figure = (value: unknown, decimals: number): string =>
  typeof value === "number" ? formatFixed(value, decimals) : "–";

/** `gumbel(survival=TRUE)` as `Survival Gumbel`. */
function titleOf(written: string): string {
  const { title } = familyOf(written.replace(/\(.*/, ""));
  return written.includes("survival") ? `Survival ${title}` : title;
}

/** The choices of a fit to the history at `address`, and its ranking of the families. */
export function FitPanel({
  fit,
  address,
  onClose,
}: {
  fit: HistoryFit;
  address: string;
  onClose(): void;
}): ReactElement {
  const { ranking, family, fitted, error } = fit;
  const rows = ranking?.map(({ Family, LogLik, AIC, PValue }) => [
    <Link
      aria-pressed={Family === family}
      style={{ fontSize: "inherit", fontWeight: Family === family ? 700 : undefined }}
      onClick={() => fit.pick(String(Family))}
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
        <Hint>
          {fitted ? `Fitted to ${address}, best first.` : `${error ? "No fit to" : "Fitting to"} ${address}.`}
        </Hint>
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
        <Choice fit={fit} option="data" />
        <Choice fit={fit} option="structure" />
      </Row>
      {rows && <DataTable label="Families, best first" header={["Family", "LogLik", "AIC", "p-value"]} rows={rows} />}
      {rows && <Hint>The p-value's test seldom rejects a family. COPULA.COMPARE with test=cvm is stricter.</Hint>}
      {error && <Notice intent="error">{error}</Notice>}
      {!fitted && !error && (
        <Spinner size="tiny" label={family ? `Fitting ${titleOf(family)}` : "Fitting each family"} />
      )}
    </Section>
  );
}
