import {
  Button,
  Dialog,
  DialogActions,
  DialogBody,
  DialogContent,
  DialogSurface,
  DialogTitle,
} from "@fluentui/react-components";
import { type ReactElement, useState } from "react";

/** Asks before something of the user's is replaced, and resolves to whether they agreed. */
export type AskToReplace = (question: string) => Promise<boolean>;

export function useQuestion(): { ask: AskToReplace; dialog: ReactElement | undefined } {
  const [open, setOpen] = useState<{ question: string; resolve(agreed: boolean): void }>();
  const answer = (agreed: boolean): void => {
    open?.resolve(agreed);
    setOpen(undefined);
  };
  return {
    ask: (question) => new Promise((resolve) => setOpen({ question, resolve })),
    dialog: open && (
      <Dialog open modalType="alert" onOpenChange={() => answer(false)}>
        <DialogSurface style={{ maxWidth: 320 }}>
          <DialogBody>
            <DialogTitle>Replace what is there?</DialogTitle>
            <DialogContent>{open.question}</DialogContent>
            <DialogActions>
              <Button onClick={() => answer(false)}>Keep</Button>
              <Button appearance="primary" onClick={() => answer(true)}>
                Replace
              </Button>
            </DialogActions>
          </DialogBody>
        </DialogSurface>
      </Dialog>
    ),
  };
}
