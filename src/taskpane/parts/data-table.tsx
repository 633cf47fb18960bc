import { makeStyles, tokens, typographyStyles } from "@fluentui/react-components";
import type { ReactElement, ReactNode } from "react";

const useStyles = makeStyles({
  scroller: { maxHeight: "280px", overflow: "auto" },
  // One long name or sentence must not push the other columns out of view.
  name: { display: "block", maxWidth: "112px", overflow: "hidden", textOverflow: "ellipsis" },
  sentence: { minWidth: "112px", display: "block", whiteSpace: "normal", textAlign: "left" },
  table: {
    ...typographyStyles.caption1,
    width: "100%",
    borderCollapse: "collapse",
    fontVariantNumeric: "tabular-nums",
    "& th, & td": {
      padding: "4px 6px",
      textAlign: "right",
      whiteSpace: "nowrap",
      borderBottom: `1px solid ${tokens.colorNeutralStroke2}`,
    },
    "& tr > :first-child": { textAlign: "left", paddingLeft: 0 },
    "& th": { position: "sticky", top: 0, fontWeight: 600, backgroundColor: tokens.colorNeutralBackground1 },
  },
});

/** In characters. Longer text is wrapped. */
const LONGEST_FIGURE = 16;

interface Props {
  label: string;
  header: readonly string[];
  rows: readonly (readonly ReactNode[])[];
}

/** A compact table that scrolls, by keyboard too. */
export function DataTable({ label, header, rows }: Props): ReactElement {
  const styles = useStyles();
  return (
    <div className={styles.scroller} role="group" aria-label={label} tabIndex={0}>
      <table className={styles.table}>
        <thead>
          <tr>
            {header.map((title, column) => (
              <th key={column} scope="col">
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells, row) => (
            <tr key={row}>
              {cells.map((cell, column) => (
                <td key={column}>
                  {column === 0 && typeof cell === "string" ? (
                    <span className={styles.name} title={cell}>
                      {cell}
                    </span>
                  ) : typeof cell === "string" && cell.length > LONGEST_FIGURE ? (
                    <span className={styles.sentence}>{cell}</span>
                  ) : (
                    cell
                  )}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
