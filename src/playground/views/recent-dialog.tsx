import { Button, makeStyles, tokens } from "@fluentui/react-components";
import { DeleteRegular } from "@fluentui/react-icons";
import { type ReactElement, useState } from "react";
import { Hint } from "../../taskpane/parts/layout";
import { useAsync } from "../../taskpane/parts/use-async";
import type { Listed } from "../storage/library";
import { FAULTS, type Playground } from "../workspace";
import { Modal } from "./modal";

const useStyles = makeStyles({
  list: { listStyle: "none", margin: "8px 0 0", padding: 0 },
  item: { display: "flex", alignItems: "center", gap: "4px", borderTop: `1px solid ${tokens.colorNeutralStroke2}` },
  open: { flex: 1, display: "block", minWidth: 0, textAlign: "left", overflowWrap: "anywhere" },
});

function detailOf({ key, fault }: Listed): string {
  if (fault) return `It ${FAULTS[fault]}.`;
  return key ? new Date(key[1]).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" }) : "Not saved";
}

/** The workbooks of this browser, to go back to or to delete. */
export function RecentDialog({ workspace, close }: { workspace: Playground; close(): void }): ReactElement {
  const styles = useStyles();
  const { library, session } = workspace;
  const [doomed, setDoomed] = useState<Listed>();
  const [removed, setRemoved] = useState<Listed>();
  const { value: list, error } = useAsync(async () => {
    if (removed) await library.remove(removed);
    return library.list();
  }, [removed]);

  const line = (one: Listed, position: number): ReactElement => {
    const isOpen = one.draft ? one.draft === session?.draft : one.key?.join() === session?.draft.key?.join();
    const open = (): void => {
      close();
      if (!isOpen) void workspace.reopen(one);
    };
    return (
      <li key={one.key?.join() ?? position} className={styles.item}>
        <Button appearance="subtle" className={styles.open} disabled={Boolean(one.fault)} onClick={open}>
          {one.name}
          <Hint>{detailOf(one) + (isOpen ? " · open now" : "")}</Hint>
        </Button>
        {!isOpen && (
          <Button
            appearance={one === doomed ? "primary" : "subtle"}
            icon={<DeleteRegular />}
            aria-label={one === doomed ? undefined : `Delete ${one.name}`}
            onClick={() => (one === doomed ? setRemoved(one) : setDoomed(one))}
          >
            {one === doomed ? "Delete for good" : undefined}
          </Button>
        )}
      </li>
    );
  };

  return (
    <Modal title="Recent workbooks" dismiss={close} actions={<Button onClick={close}>Close</Button>}>
      <Hint>
        {error ??
          (list?.length === 0
            ? "None yet. A workbook is kept from its first change."
            : "They are kept in this browser alone, and go if you clear its data. Download what you need to keep.")}
      </Hint>
      <ul className={styles.list}>{list?.map(line)}</ul>
    </Modal>
  );
}
