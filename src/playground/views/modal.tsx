import { makeStyles, tokens, typographyStyles } from "@fluentui/react-components";
import { type ReactElement, type ReactNode, useId, useLayoutEffect, useRef } from "react";

const useStyles = makeStyles({
  dialog: {
    boxSizing: "border-box",
    width: "460px",
    padding: "20px 24px",
    border: `1px solid ${tokens.colorTransparentStroke}`,
    borderRadius: tokens.borderRadiusXLarge,
    boxShadow: tokens.shadow64,
    color: "inherit",
    backgroundColor: tokens.colorNeutralBackground1,
    overflowWrap: "anywhere",
    "::backdrop": { backgroundColor: "rgb(0 0 0 / 40%)" },
  },
  title: { ...typographyStyles.subtitle1, margin: "0 0 8px" },
  actions: { display: "flex", justifyContent: "end", gap: "8px", marginTop: "16px" },
});

/** The browser's own dialog, which also keeps the grid from taking the focus. */
export function Modal(props: {
  title: string;
  actions: ReactNode;
  dismiss(): void;
  children: ReactNode;
}): ReactElement {
  const styles = useStyles();
  const dialog = useRef<HTMLDialogElement>(null);
  const title = useId();
  useLayoutEffect(() => {
    const element = dialog.current!;
    element.showModal();
    // Closing gives the focus back.
    return () => element.close();
  }, []);
  return (
    <dialog ref={dialog} className={styles.dialog} aria-labelledby={title} onCancel={props.dismiss}>
      <h2 id={title} className={styles.title}>
        {props.title}
      </h2>
      {props.children}
      <div className={styles.actions}>{props.actions}</div>
    </dialog>
  );
}
