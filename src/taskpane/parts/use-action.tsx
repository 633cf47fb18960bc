import { type ReactElement, useState } from "react";
import { messageOf } from "../call-log";
import { Notice } from "./notice";

export interface Action {
  readonly isBusy: boolean;
  /** `work` resolves to what to tell the user, if anything. */
  start(work: () => Promise<string | undefined>): void;
  /** How the last run ended. */
  readonly notice: ReactElement | undefined;
}

/** Work that a button starts. */
export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, "start">>({ isBusy: false, notice: undefined });
  const finish = (intent: "success" | "error", message: string | undefined): void =>
    setState({ isBusy: false, notice: message ? <Notice intent={intent}>{message}</Notice> : undefined });
  return {
    ...state,
    start(work) {
      setState({ isBusy: true, notice: undefined });
      work().then(
        (message) => finish("success", message),
        (error: unknown) => finish("error", messageOf(error)),
      );
    },
  };
}
