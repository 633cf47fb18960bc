import {
  Accordion,
  AccordionHeader,
  AccordionItem,
  AccordionPanel,
  makeStyles,
  tokens,
  typographyStyles,
} from "@fluentui/react-components";
import { type ReactElement, useMemo } from "react";
import { DataTable } from "../../parts/data-table";
import { formatNumber } from "../../parts/format";
import { Facts, Hint, Section } from "../../parts/layout";
import type { Deal } from "../deal";
import { type Description, FEW_ROWS, describeDeal } from "./describe";

const useStyles = makeStyles({
  argument: {
    display: "grid",
    gridTemplateColumns: "minmax(0, 1fr)",
    gap: "6px",
    paddingTop: "8px",
    borderTop: `1px solid ${tokens.colorNeutralStroke2}`,
  },
  title: { ...typographyStyles.caption1Strong, margin: 0 },
});

/** One line needs no heading, unless another argument has a line of that label, as two rates do. */
function needsHeading({ lines, details }: Description, all: readonly Description[]): boolean {
  if (details || lines.length > 1) return true;
  return all.filter((other) => other.lines.some(({ label }) => label === lines[0].label)).length > 1;
}

function Argument({ title, lines, details, isHeaded }: Description & { isHeaded: boolean }): ReactElement {
  const styles = useStyles();
  const table = details && <DataTable label={`${title}, row by row`} header={details.header} rows={details.rows} />;
  const pairs = lines.map(
    ({ label, text, note }) =>
      [
        label,
        <>
          {text}
          {note && <Hint>{note}</Hint>}
        </>,
      ] as const,
  );
  return (
    <div className={styles.argument} role="group" aria-label={title}>
      {isHeaded && <h3 className={styles.title}>{title}</h3>}
      {lines.length > 0 && <Facts pairs={pairs} labelWidth="96px" />}
      {details && details.count > FEW_ROWS ? (
        <Accordion collapsible>
          <AccordionItem value={title}>
            <AccordionHeader size="small" button={{ style: { padding: 0, minHeight: 24 } }}>
              {details.count > details.rows.length
                ? `The first ${formatNumber(details.rows.length)} rows`
                : "Row by row"}
            </AccordionHeader>
            <AccordionPanel style={{ margin: 0 }}>{table}</AccordionPanel>
          </AccordionItem>
        </Accordion>
      ) : (
        table
      )}
    </div>
  );
}

export function ReadingView({ deal }: { deal: Deal }): ReactElement {
  const descriptions = useMemo(() => describeDeal(deal), [deal]);
  return (
    <Section title="How the inputs were read">
      {descriptions.map((description) => (
        <Argument key={description.title} {...description} isHeaded={needsHeading(description, descriptions)} />
      ))}
    </Section>
  );
}
