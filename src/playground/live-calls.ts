import { parseAddress } from "../taskpane/area";
import type { CallLog, Outcome } from "../taskpane/call-log";
import type { FailedCall } from "../workbook/explain/sheet-view";
import type { CellId } from "../workbook/host/cell-calls";

interface LiveCall {
  readonly cell: CellId | undefined;
  readonly name: string;
  readonly args: readonly unknown[];
  readonly interest: AbortController;
  outcome?: Outcome;
}

/** Every call that a workbook's cells still hold. The pane's log has only the outermost of each cell. */
export class LiveCalls {
  private readonly calls = new Set<LiveCall>();
  private isClosed = false;

  constructor(private readonly sheetIdOf: (sheet: string) => string | undefined) {}

  /** `log`, with the calls that pass through it noted here. */
  watching(log: CallLog): CallLog {
    return {
      ...log,
      evaluate: (name, args, address, signal) => {
        const call = this.add(name, args, address, signal);
        return new Promise((resolve) => {
          void log.evaluate(name, args, address, call.interest.signal).then((outcome) => {
            if (!this.isClosed) resolve((call.outcome = outcome));
          });
        });
      },
      stream: (declared, args, address, signal, show) => {
        const call = this.add(declared.name, args, address, signal);
        log.stream(declared, args, address, call.interest.signal, (outcome) => {
          if (!this.isClosed) show((call.outcome = outcome));
        });
      },
    };
  }

  isBusy(): boolean {
    return [...this.calls].some(({ outcome }) => !outcome);
  }

  failuresIn({ sheetId, row, column }: CellId): FailedCall[] {
    return [...this.calls].flatMap(({ cell, name, args, outcome }) => {
      const isThere = cell?.sheetId === sheetId && cell.row === row && cell.column === column;
      return isThere && outcome && "failure" in outcome ? [{ name, args, failure: outcome.failure }] : [];
    });
  }

  /** Stops the jobs and feeds of a workbook that is being closed. */
  close(): void {
    this.isClosed = true;
    for (const { interest } of this.calls) interest.abort();
  }

  private add(name: string, args: readonly unknown[], address: string | undefined, signal: AbortSignal): LiveCall {
    const place = parseAddress(address ?? "");
    const sheetId = place && this.sheetIdOf(place.sheet);
    const cell = sheetId === undefined ? undefined : { sheetId, row: place!.row, column: place!.column };
    const call = { cell, name, args, interest: new AbortController() };
    this.calls.add(call);
    signal.addEventListener("abort", () => {
      this.calls.delete(call);
      call.interest.abort();
    });
    return call;
  }
}
