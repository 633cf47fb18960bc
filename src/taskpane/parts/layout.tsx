import { makeStyles, mergeClasses, tokens, typographyStyles } from "@fluentui/react-components";
import { Fragment, type ReactElement, type ReactNode } from "react";

const useStyles = makeStyles({
  stack: { display: "flex", flexDirection: "column", gap: "8px", minWidth: 0 },
  heading: { ...typographyStyles.body1Strong, margin: 0, overflowWrap: "anywhere" },
  row: { display: "flex", alignItems: "center", gap: "8px" },
  wraps: { flexWrap: "wrap" },
  spread: { justifyContent: "space-between" },
  hint: { ...typographyStyles.caption1, color: tokens.colorNeutralForeground3, margin: 0, overflowWrap: "anywhere" },
  code: { fontFamily: tokens.fontFamilyMonospace, fontSize: tokens.fontSizeBase200, overflowWrap: "anywhere" },
  facts: {
    ...typographyStyles.caption1,
    display: "grid",
    gridTemplateColumns: "fit-content(40%) 1fr",
    gap: "6px 12px",
    margin: 0,
    "& dt": { color: tokens.colorNeutralForeground3, overflowWrap: "break-word" },
    "& dd": { margin: 0, overflowWrap: "anywhere" },
  },
  figures: {
    display: "flex",
    gap: "8px",
    margin: 0,
    "& div": {
      flex: 1,
      padding: "5px 9px",
      // Shows in high contrast, which has no backgrounds.
      border: `1px solid ${tokens.colorTransparentStroke}`,
      borderRadius: tokens.borderRadiusLarge,
      backgroundColor: tokens.colorNeutralBackground3,
    },
    "& dt": { ...typographyStyles.caption1, color: tokens.colorNeutralForeground2, whiteSpace: "nowrap" },
    "& dd": { ...typographyStyles.subtitle2, margin: 0, fontVariantNumeric: "tabular-nums" },
  },
  empty: { alignItems: "center", textAlign: "center", padding: "56px 16px" },
  emptyIcon: { display: "flex", fontSize: "40px", color: tokens.colorNeutralForeground4 },
});

interface Children {
  children: ReactNode;
}

export type Pairs = readonly (readonly [label: string, text: ReactNode])[];

export function Section({ title, children }: Children & { title?: string }): ReactElement {
  const styles = useStyles();
  return (
    <section className={styles.stack}>
      {title && <h2 className={styles.heading}>{title}</h2>}
      {children}
    </section>
  );
}

/** `spread` pushes the children to both ends. */
export function Row({ spread, wraps, children }: Children & { spread?: true; wraps?: true }): ReactElement {
  const styles = useStyles();
  return <div className={mergeClasses(styles.row, spread && styles.spread, wraps && styles.wraps)}>{children}</div>;
}

export function Hint({ children }: Children): ReactElement {
  return <p className={useStyles().hint}>{children}</p>;
}

export function Code({ children }: Children): ReactElement {
  return <code className={useStyles().code}>{children}</code>;
}

/** Labels beside their text. `labelWidth` lines several lists up. */
export function Facts({ pairs, labelWidth }: { pairs: Pairs; labelWidth?: string }): ReactElement {
  return (
    <dl className={useStyles().facts} style={labelWidth ? { gridTemplateColumns: `${labelWidth} 1fr` } : undefined}>
      {pairs.map(([label, text], place) => (
        <Fragment key={place}>
          <dt>{label}</dt>
          <dd>{text}</dd>
        </Fragment>
      ))}
    </dl>
  );
}

/** A row of headline numbers. */
export function Figures({ pairs }: { pairs: Pairs }): ReactElement {
  return (
    <dl className={useStyles().figures}>
      {pairs.map(([label, text]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{text}</dd>
        </div>
      ))}
    </dl>
  );
}

/** What a view shows when it has nothing to show. */
export function Empty({ icon, title, children }: Children & { icon: ReactElement; title: string }): ReactElement {
  const styles = useStyles();
  return (
    <div className={mergeClasses(styles.stack, styles.empty)}>
      <span className={styles.emptyIcon}>{icon}</span>
      <h2 className={styles.heading}>{title}</h2>
      <Hint>{children}</Hint>
    </div>
  );
}
