import { Button, MessageBar, MessageBarActions, MessageBarBody } from "@fluentui/react-components";
import { DismissRegular } from "@fluentui/react-icons";
import type { ReactElement, ReactNode } from "react";
import type { LossQuestion, Note, Playground } from "../workspace";
import { Modal } from "./modal";

const PROBLEMS = {
  full: "This browser's storage is full, so your changes are not saved. Download the workbook, or delete others under Recent.",
  refused:
    "This browser does not let the page store anything, so your changes are not saved. Download the workbook to keep it.",
};

function Bar({ intent, text, children }: Note & { children?: ReactNode }): ReactElement {
  return (
    <MessageBar intent={intent} shape="square" role={intent === "error" ? "alert" : "status"} aria-label="Notice">
      <MessageBarBody style={{ whiteSpace: "normal", overflowWrap: "anywhere", padding: "6px 0" }}>
        {text}
      </MessageBarBody>
      {children}
    </MessageBar>
  );
}

function LossDialog({ fileName, losses, answer }: LossQuestion): ReactElement {
  const actions = (
    <>
      <Button onClick={() => answer(false)}>Cancel</Button>
      <Button appearance="primary" onClick={() => answer(true)}>
        Open without them
      </Button>
    </>
  );
  return (
    <Modal title={`Parts of ${fileName} cannot be kept`} actions={actions} dismiss={() => answer(false)}>
      <ul>
        {losses.map((loss) => (
          <li key={loss}>{loss}</li>
        ))}
      </ul>
      Your file is not changed. The copy here will lack these, and so will any that you download.
    </Modal>
  );
}

/** What the user must know about the workbook as a whole. */
export function Notices({ workspace }: { workspace: Playground }): ReactElement {
  const { note, question, library } = workspace;
  const dismiss = (
    <Button
      appearance="transparent"
      size="small"
      icon={<DismissRegular />}
      aria-label="Dismiss"
      onClick={() => workspace.tell(undefined)}
    />
  );
  return (
    <div>
      {library.problem && <Bar intent="error" text={PROBLEMS[library.problem]} />}
      {note && (
        <Bar {...note}>
          <MessageBarActions containerAction={dismiss} />
        </Bar>
      )}
      {question && <LossDialog {...question} />}
    </div>
  );
}
