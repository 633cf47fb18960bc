import { LRUCache } from "lru-cache";
import type { Spill } from "../cells/cell";
import { DeskError } from "../engine/errors";
import type { StreamingFunction } from "../functions/declaration";
import type { Desk } from "../functions/desk";
import { type Place, addressOf, areaAt, parseAddress } from "./area";

/** An error as a cell shows it. Only these two codes can carry a message in Excel. */
export interface Failure {
  readonly code: "#VALUE!" | "#N/A";
  readonly message: string;
}

export type Outcome = { readonly spill: Spill } | { readonly failure: Failure };

/** What a cell asked for, with its arguments as the spreadsheet worked them out. */
export interface CellCall {
  readonly place: Place;
  readonly name: string;
  readonly args: readonly unknown[];
  /** Undefined while it runs. */
  readonly outcome?: Outcome;
}

/** The way from cells to the desk. It keeps each cell's latest call, so the pane never has to parse a formula. */
export interface CallLog {
  /** Never rejects. */
  evaluate(name: string, args: readonly unknown[], address: string | undefined, signal: AbortSignal): Promise<Outcome>;
  /** Shows each outcome of a streaming function until `signal` aborts, perhaps the first before it returns. */
  stream(
    declared: StreamingFunction,
    args: readonly unknown[],
    address: string | undefined,
    signal: AbortSignal,
    show: (outcome: Outcome) => void,
  ): void;
  /** The latest first. A cell may have been cleared or moved since. */
  list(): CellCall[];
  /** Returns the function that unsubscribes. */
  subscribe(listener: () => void): () => void;
}

/** How many cells of arguments and results are kept. */
const MOST_CELLS = 3_000_000;

function cellCount(value: unknown): number {
  return Array.isArray(value) ? value.length * cellCount(value[0]) : 1;
}

function sizeOf({ args, outcome }: CellCall): number {
  const matrices = outcome && "spill" in outcome ? [...args, outcome.spill] : args;
  return matrices.reduce<number>((sum, matrix) => sum + cellCount(matrix), 1);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function failureOf(error: unknown): Failure {
  const isBadInput = !(error instanceof DeskError) || error.kind === "bad-input";
  return { code: isBadInput ? "#VALUE!" : "#N/A", message: messageOf(error) };
}

export function createCallLog(desk: Desk): CallLog {
  const calls = new LRUCache<string, CellCall>({ maxSize: MOST_CELLS, sizeCalculation: sizeOf });
  const listeners = new Set<() => void>();
  const record = (call: CellCall): void => {
    calls.set(addressOf(call.place), call);
    listeners.forEach((listener) => listener());
  };

  return {
    async evaluate(name, args, address, signal) {
      const area = parseAddress(address ?? "");
      const call = area && { place: areaAt(area), name, args };
      const cell = call && addressOf(call.place);
      if (call) record(call);
      const outcome = await desk.evaluate(name, args, { signal, cell }).then(
        (spill) => ({ spill }),
        (error: unknown) => ({ failure: failureOf(error) }),
      );
      if (call && cell && calls.peek(cell) === call) {
        if (signal.aborted) calls.delete(cell);
        else record({ ...call, outcome });
      }
      return outcome;
    },
    stream(declared, args, address, signal, show) {
      const area = parseAddress(address ?? "");
      const call = area && { place: areaAt(area), name: declared.name, args };
      if (call) record(call);
      desk.stream(declared, args, signal, (update) => {
        const outcome = "spill" in update ? update : { failure: failureOf(update.error) };
        // Where the feed is an argument of another function, that one is the cell's call.
        if (call && calls.peek(addressOf(call.place))?.args === args) record({ ...call, outcome });
        show(outcome);
      });
    },
    list: () => [...calls.values()],
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}
