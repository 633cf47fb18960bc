import type { ReactElement } from "react";
import { useAsync } from "../../taskpane/parts/use-async";
import type { Session } from "../session";

const NOT_FETCHED = "The pane could not be loaded. The functions still work. Reload the page to try again.";

/** The task pane, which gives way to the sheet: it is fetched and drawn once that has its results. */
export function LatePane({ session }: { session: Session }): ReactElement | undefined {
  const { current: code, error } = useAsync(async () => {
    await session.settled;
    return import("../../taskpane/pane");
  }, [session]);
  if (error !== undefined)
    return (
      <p role="alert" style={{ margin: 16 }}>
        {NOT_FETCHED}
      </p>
    );
  return code && <code.Pane host={session.host} firstView="Deal" />;
}
