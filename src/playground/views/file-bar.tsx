import { Button, Input, makeStyles, mergeClasses, tokens, typographyStyles } from "@fluentui/react-components";
import { ArrowDownloadRegular, DocumentAddRegular, FolderOpenRegular, HistoryRegular } from "@fluentui/react-icons";
import { type ReactElement, useRef, useState } from "react";
import type { Playground } from "../workspace";
import { RecentDialog } from "./recent-dialog";

const NARROW = "@media (max-width: 760px)";

const useStyles = makeStyles({
  bar: {
    display: "flex",
    flexWrap: "wrap",
    alignItems: "center",
    gap: "4px 10px",
    padding: "6px 12px",
    borderBottom: `1px solid ${tokens.colorNeutralStroke2}`,
  },
  title: { ...typographyStyles.subtitle2, margin: 0, flex: "none" },
  name: { width: "220px", [NARROW]: { flex: "1 1 100px", minWidth: 0 } },
  state: {
    ...typographyStyles.caption1,
    flex: 1,
    color: tokens.colorNeutralForeground3,
    [NARROW]: { order: 1, flexBasis: "100%" },
  },
  unsaved: { color: tokens.colorStatusDangerForeground1 },
  actions: { display: "flex", gap: "4px", [NARROW]: { flexBasis: "100%", justifyContent: "space-between" } },
});

function stateOf({ activity, library, session }: Playground): string {
  if (activity || !session) return `${activity ?? "Opening"}…`;
  if (library.hasUnsaved(session.draft)) return library.problem ? "Not saved" : "Saving…";
  if (session.draft.key) return "Saved in this browser";
  return library.problem ? "Not saved" : "Changes are saved in this browser. Only feeds that you allow are contacted.";
}

/** The workbook's name, whether it is saved, and the ways to another. */
export function FileBar({ workspace }: { workspace: Playground }): ReactElement {
  const styles = useStyles();
  const picker = useRef<HTMLInputElement>(null);
  const [isListing, setListing] = useState(false);
  const name = workspace.session?.draft.name ?? "";
  const state = stateOf(workspace);
  const action = (label: string, icon: ReactElement, act: () => unknown): ReactElement => (
    <Button appearance="subtle" size="small" icon={icon} onClick={act}>
      {label}
    </Button>
  );
  return (
    <header className={styles.bar}>
      <img src="assets/icon.svg" alt="" width={24} height={24} />
      <h1 className={styles.title}>Copula Desk</h1>
      <Input
        key={name}
        className={styles.name}
        size="small"
        aria-label="Workbook's name"
        maxLength={100}
        defaultValue={name}
        onBlur={({ target }) => workspace.rename(target.value)}
        onKeyDown={({ key, currentTarget }) => key === "Enter" && currentTarget.blur()}
      />
      <span
        aria-label="Saving"
        role="note"
        className={mergeClasses(styles.state, state === "Not saved" && styles.unsaved)}
      >
        {state}
      </span>
      <div className={styles.actions}>
        {action("New", <DocumentAddRegular />, () => workspace.create())}
        {action("Open", <FolderOpenRegular />, () => picker.current!.click())}
        {action("Recent", <HistoryRegular />, () => setListing(true))}
        {action("Download", <ArrowDownloadRegular />, () => workspace.download())}
      </div>
      <input
        ref={picker}
        type="file"
        hidden
        accept=".xlsx,.xlsm,.csv,.tsv,.txt"
        onChange={({ target }) => {
          for (const file of target.files ?? []) void workspace.open(file);
          // So that the same file can be chosen again.
          target.value = "";
        }}
      />
      {isListing && <RecentDialog workspace={workspace} close={() => setListing(false)} />}
    </header>
  );
}
