import { createContext, useContext } from "react";
import type { Desk } from "../functions/open-desk";
import type { CallLog } from "./call-log";
import type { Workbook } from "./workbook";

/** What Excel or the playground gives the pane. */
export interface Host {
  readonly desk: Desk;
  readonly calls: CallLog;
  readonly workbook: Workbook;
}

export const HostContext = createContext<Host | undefined>(undefined);

export function useHost(): Host {
  return useContext(HostContext)!;
}
