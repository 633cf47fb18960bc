import { makeStyles, tokens, typographyStyles } from "@fluentui/react-components";
import { type ReactElement, useEffect, useRef, useState } from "react";
import { createRoot } from "react-dom/client";
import type { Host } from "../taskpane/host";
import { Pane } from "../taskpane/pane";
import { Hint } from "../taskpane/parts/layout";
import { Themed, useIsDark } from "../taskpane/theme";
import { openHost } from "./open-host";
import { type Spreadsheet, openSpreadsheet } from "./spreadsheet";
import { StatusBar } from "./status-bar";

const RULE = `1px solid ${tokens.colorNeutralStroke2}`;

const useStyles = makeStyles({
  page: {
    display: "grid",
    gridTemplate: `"top top" auto "sheet pane" minmax(0, 1fr) / minmax(0, 1fr) 350px`,
    height: "100%",
    "@media (max-width: 760px)": { gridTemplate: `"top" auto "sheet" 70vh "pane" 90vh / minmax(0, 1fr)` },
  },
  top: { gridArea: "top", display: "flex", alignItems: "center", gap: "10px", padding: "8px 12px", borderBottom: RULE },
  title: { ...typographyStyles.subtitle2, margin: 0, flex: "none" },
  sheet: { gridArea: "sheet", display: "grid", gridTemplate: "minmax(0, 1fr) auto / minmax(0, 1fr)" },
  pane: { gridArea: "pane", borderLeft: RULE },
});

function Playground(): ReactElement {
  const styles = useStyles();
  const grid = useRef<HTMLDivElement>(null);
  const [spreadsheet, setSpreadsheet] = useState<Spreadsheet>();
  const [host, setHost] = useState<Host>();
  const isDark = useIsDark();

  useEffect(() => {
    const opened = openSpreadsheet(grid.current!);
    setSpreadsheet(opened);
    void openHost(opened).then((ready) => {
      setHost(ready);
      // For the browser's console, and for scripts that drive the page.
      Object.assign(window, { univerAPI: opened.api, copulaDesk: ready });
    });
  }, []);
  useEffect(() => spreadsheet?.api.toggleDarkMode(isDark), [spreadsheet, isDark]);

  return (
    <div className={styles.page}>
      <header className={styles.top}>
        <img src="assets/icon.svg" alt="" width={24} height={24} />
        <h1 className={styles.title}>Copula Desk</h1>
        <Hint>
          The add-in's functions and pane, in your browser. The sheet is not saved, and only feeds that you allow are
          contacted.
        </Hint>
      </header>
      <main className={styles.sheet}>
        <div id="spreadsheet" ref={grid} />
        {host && <StatusBar host={host} />}
      </main>
      <aside className={styles.pane} aria-label="Task pane">
        {host && <Pane host={host} firstView="Deal" />}
      </aside>
    </div>
  );
}

createRoot(document.getElementById("root")!).render(
  <Themed>
    <Playground />
  </Themed>,
);
