import { Link, makeStyles, tokens, typographyStyles } from "@fluentui/react-components";
import { ErrorCircleFilled } from "@fluentui/react-icons";
import { type ReactElement, useEffect, useMemo, useState } from "react";
import { type Place, addressOf, areaAt, localAddress } from "../../taskpane/area";
import type { Host } from "../../taskpane/host";
import { useAsync } from "../../taskpane/parts/use-async";
import { useRevision } from "../../taskpane/parts/use-revision";
import type { Session } from "../session";

const REFRESH_MS = 100;

const useStyles = makeStyles({
  bar: {
    ...typographyStyles.caption1,
    display: "flex",
    gap: "2px 16px",
    minHeight: "16px",
    padding: "6px 12px",
    borderTop: `1px solid ${tokens.colorNeutralStroke2}`,
    backgroundColor: tokens.colorNeutralBackground2,
    "@media (max-width: 760px)": { flexWrap: "wrap" },
  },
  cell: { flex: "none", maxWidth: "40%", overflow: "hidden", textOverflow: "ellipsis", whiteSpace: "nowrap" },
  failure: {
    color: tokens.colorStatusDangerForeground1,
    overflowWrap: "anywhere",
    "& svg": { verticalAlign: "-2px", marginRight: "4px" },
  },
  link: { font: "inherit", color: "inherit" },
});

async function selectedValue({ workbook }: Host): Promise<string> {
  const cell = areaAt(await workbook.selection());
  const [[value]] = (await workbook.read(cell)).values;
  return `${localAddress(cell)}: ${typeof value === "object" ? (value?.error ?? "blank") : value}`;
}

/** Enter moves the selection on, so the cell that was entered is remembered. */
function useEnteredCell({ spreadsheet: { api } }: Session): Place | undefined {
  const [place, setPlace] = useState<Place>();
  useEffect(() => {
    const subscription = api.addEvent(api.Event.SheetEditEnded, ({ worksheet, row, column }) =>
      setPlace({ sheet: worksheet.getSheetName(), row, column }),
    );
    return () => subscription.dispose();
  }, [api]);
  return place;
}

/** The grid is a canvas: it has no place for an error's message, and a screen reader cannot see into it. */
export function StatusBar({ session }: { session: Session }): ReactElement {
  const styles = useStyles();
  const { host } = session;
  const revision = useRevision(REFRESH_MS, host.workbook, host.calls);
  const entered = useEnteredCell(session);
  const selected = useAsync(() => selectedValue(host), [revision]).value;
  const error = useMemo(() => session.errorToShow(entered), [revision]);
  const linkTo = (place: Place, text = addressOf(place)): ReactElement => (
    <Link inline className={styles.link} onClick={() => void host.workbook.select(areaAt(place))}>
      {text}
    </Link>
  );
  return (
    <div className={styles.bar}>
      <span role="status" aria-label="Selected cell" className={styles.cell}>
        {selected}
      </span>
      <span role="status" aria-label="Error in a cell" className={styles.failure}>
        {error && (
          <>
            <ErrorCircleFilled />
            {linkTo(error.place)}
            {addressOf(error.cause.place) !== addressOf(error.place) && (
              <>
                {" "}
                takes its error from{" "}
                {linkTo(
                  error.cause.place,
                  error.cause.place.sheet === error.place.sheet ? localAddress(error.cause.place) : undefined,
                )}
              </>
            )}
            : {error.cause.message}
          </>
        )}
      </span>
    </div>
  );
}
