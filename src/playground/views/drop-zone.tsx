import { makeStyles, tokens, typographyStyles } from "@fluentui/react-components";
import { type ReactElement, useEffect, useState } from "react";

const useStyles = makeStyles({
  zone: {
    ...typographyStyles.subtitle1,
    position: "fixed",
    inset: "8px",
    zIndex: 1000,
    display: "grid",
    placeContent: "center",
    border: `2px dashed ${tokens.colorBrandStroke1}`,
    borderRadius: tokens.borderRadiusXLarge,
    backgroundColor: tokens.colorNeutralBackgroundAlpha2,
    pointerEvents: "none",
  },
});

/** Takes files that are dropped anywhere on the page, which the browser would otherwise leave for them. */
export function DropZone({ open }: { open(file: File): void }): ReactElement | false {
  const styles = useStyles();
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const subscription = new AbortController();
    const listener = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      setOver(event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null));
      if (event.type === "drop") for (const file of event.dataTransfer.files) open(file);
    };
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      addEventListener(type, listener, { capture: true, signal: subscription.signal });
    }
    return () => subscription.abort();
  }, [open]);
  return isOver && <div className={styles.zone}>Drop an xlsx or CSV file to open it</div>;
}
