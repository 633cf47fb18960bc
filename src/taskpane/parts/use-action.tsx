import { type MouseEvent, type ReactElement, useRef, useState } from "react";
import { messageOf } from "../call-log";
import { Notice } from "./notice";

/** Resolves to what to tell the user, if anything. */
type Work = () => Promise<string | undefined>;

export interface Action {
  readonly isBusy: boolean;
  /** The properties of a button that starts `work`. */
  button(work: Work): { disabledFocusable: boolean; onClick(click: MouseEvent): void };
  /** How the last run ended. */
  readonly notice: ReactElement | undefined;
}

/** Work that a button starts, one at a time. Its notice is about `subject`, and goes when that changes. */
export function useAction(subject?: unknown): Action {
  const [state, setState] = useState<{ isBusy: boolean; notice?: ReactElement; subject?: unknown }>({ isBusy: false });
  // State would come too late for a second click in the same frame.
  const isRunning = useRef(false);

  function start(work: Work): void {
    isRunning.current = true;
    setState({ isBusy: true });
    const finish = (intent: "success" | "error", message: string | undefined): void => {
      isRunning.current = false;
      setState({ isBusy: false, subject, notice: message ? <Notice intent={intent}>{message}</Notice> : undefined });
    };
    work().then(
      (message) => finish("success", message),
      (error: unknown) => finish("error", messageOf(error)),
    );
  }

  return {
    isBusy: state.isBusy,
    notice: state.subject === subject ? state.notice : undefined,
    button: (work) => ({
      disabledFocusable: state.isBusy,
      // Quick work is over before the second click of a double click.
      onClick: ({ detail }) => detail < 2 && !isRunning.current && start(work),
    }),
  };
}
