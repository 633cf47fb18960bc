import { MessageBar, MessageBarBody, MessageBarTitle } from "@fluentui/react-components";
import type { ReactElement, ReactNode } from "react";

export function Notice(props: {
  intent: "success" | "warning" | "error";
  title?: string;
  children: ReactNode;
}): ReactElement {
  return (
    <MessageBar intent={props.intent} layout="multiline" role={props.intent === "error" ? "alert" : "status"}>
      <MessageBarBody style={{ overflowWrap: "anywhere" }}>
        {props.title && <MessageBarTitle>{props.title}</MessageBarTitle>}
        {props.children}
      </MessageBarBody>
    </MessageBar>
  );
}
