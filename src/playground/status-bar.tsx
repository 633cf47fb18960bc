import { makeStyles, tokens, typographyStyles } from "@fluentui/react-components";
import { ErrorCircleFilled } from "@fluentui/react-icons";
import type { ReactElement } from "react";
import { addressOf, areaAt, contains, localAddress } from "../taskpane/area";
import type { Host } from "../taskpane/host";
import { useAsync } from "../taskpane/parts/use-async";
import { useRevision } from "../taskpane/parts/use-revision";
import { isCurrent } from "../taskpane/selected-call";

const REFRESH_MS = 100;

const useStyles = makeStyles({
  bar: {
    ...typographyStyles.caption1,
    display: "flex",
    gap: "16px",
    minHeight: "16px",
    padding: "6px 12px",
    borderTop: `1px solid ${tokens.colorNeutralStroke2}`,
    backgroundColor: tokens.colorNeutralBackground2,
  },
  cell: { flex: "none", maxWidth: "40%", overflow: "hidden", textOverflow: "ellipsis", whiteSpace: "nowrap" },
  failure: { color: tokens.colorStatusDangerForeground1, "& svg": { verticalAlign: "-2px", marginRight: "4px" } },
});

async function selectedValue({ workbook }: Host): Promise<string> {
  const cell = areaAt(await workbook.selection());
  const [[value]] = (await workbook.read(cell)).values;
  return `${localAddress(cell)}: ${typeof value === "object" ? (value?.error ?? "blank") : value}`;
}

/** The message of the selected cell's error, or else of the latest one. */
async function failureMessage(host: Host): Promise<string | undefined> {
  const cell = areaAt(await host.workbook.selection());
  const sheets = (await host.workbook.usedAreas()).map(({ sheet }) => sheet);
  const calls = host.calls.list().filter(({ place }) => sheets.includes(place.sheet));
  for (const call of [...calls.filter(({ place }) => contains(cell, place)), ...calls]) {
    if (call.outcome && "failure" in call.outcome && (await isCurrent(host, call))) {
      return `${addressOf(call.place)}: ${call.outcome.failure.message}`;
    }
  }
  return undefined;
}

/** The grid is a canvas: it has no place for an error's message, and a screen reader cannot see into it. */
export function StatusBar({ host }: { host: Host }): ReactElement {
  const styles = useStyles();
  const revision = useRevision(REFRESH_MS, host.workbook, host.calls);
  const selected = useAsync(() => selectedValue(host), [revision]).value;
  const failure = useAsync(() => failureMessage(host), [revision]).value;
  return (
    <div className={styles.bar}>
      <span role="status" aria-label="Selected cell" className={styles.cell}>
        {selected}
      </span>
      <span role="status" aria-label="Error in a cell" className={styles.failure}>
        {failure && <ErrorCircleFilled />}
        {failure}
      </span>
    </div>
  );
}
