import { makeStyles, tokens } from "@fluentui/react-components";
import { type ReactElement, memo, useCallback, useEffect, useSyncExternalStore } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { Themed, useIsDark } from "../../taskpane/theme";
import type { Playground } from "../workspace";
import { DropZone } from "./drop-zone";
import { FileBar } from "./file-bar";
import { LatePane } from "./late-pane";
import { Notices } from "./notices";
import { StatusBar } from "./status-bar";

const useStyles = makeStyles({
  page: {
    display: "grid",
    gridTemplate: `auto minmax(0, 1fr) / minmax(0, 1fr) 350px`,
    height: "100%",
    "& > header": { gridColumn: "1 / -1" },
    "@media (max-width: 760px)": { gridTemplate: "auto 70vh 90vh / minmax(0, 1fr)", height: "auto" },
  },
  // The status bar has its room before it is there, so that the sheet is not laid out twice.
  sheet: { display: "grid", gridTemplate: "minmax(0, 1fr) auto minmax(29px, auto) / minmax(0, 1fr)" },
  pane: { borderLeft: `1px solid ${tokens.colorNeutralStroke2}` },
});

// Each save redraws the page, which the pane need not follow.
const TaskPane = memo(LatePane);

function Page({ workspace, grid }: { workspace: Playground; grid: HTMLElement }): ReactElement {
  const styles = useStyles();
  useSyncExternalStore(workspace.subscribe, () => workspace.revision);
  const { session } = workspace;
  const isDark = useIsDark();
  useEffect(() => session?.spreadsheet.api.toggleDarkMode(isDark), [session, isDark]);
  const holdGrid = useCallback((place: HTMLElement | null) => place?.prepend(grid), [grid]);
  const open = useCallback((file: File) => void workspace.open(file), [workspace]);

  return (
    <div className={styles.page}>
      <FileBar workspace={workspace} />
      <main className={styles.sheet} ref={holdGrid}>
        <Notices workspace={workspace} />
        {session && <StatusBar session={session} />}
      </main>
      <aside className={styles.pane} aria-label="Task pane">
        {session && <TaskPane session={session} />}
      </aside>
      <DropZone open={open} />
    </div>
  );
}

export function showPage(root: HTMLElement, workspace: Playground, grid: HTMLElement): void {
  // The grid must have its size before Univer draws in it.
  flushSync(() =>
    createRoot(root).render(
      <Themed>
        <Page workspace={workspace} grid={grid} />
      </Themed>,
    ),
  );
}
