import { LRUCache } from "lru-cache";
import type { Spill } from "../cells/cell";
import { DeskError } from "../engine/errors";
import type { StreamingFunction } from "../functions/declaration";
import type { Desk } from "../functions/open-desk";
import { type Place, addressOf, areaAt, parseAddress } from "./area";
import { type Change, placeAfter } from "./change";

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
  /** Keeps the calls with their cells. */
  follow(change: Change): void;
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

/** A host calls again from the cells that it has moved, perhaps this many milliseconds before it says that they have. */
const CALLS_AHEAD = 1000;

/** One call, wherever its cell now is. */
interface Entry {
  call: CellCall;
  readonly madeAt: number;
}

export function createCallLog(desk: Desk): CallLog {
  const entries = new LRUCache<string, Entry>({ maxSize: MOST_CELLS, sizeCalculation: ({ call }) => sizeOf(call) });
  const listeners = new Set<() => void>();
  const changed = (): void => listeners.forEach((listener) => listener());
  const cellOf = ({ call }: Entry): string => addressOf(call.place);
  const isLatest = (entry: Entry | undefined): entry is Entry => !!entry && entries.peek(cellOf(entry)) === entry;

  function record(entry: Entry, outcome?: Outcome): Entry {
    // The cache weighs an entry only when it is new to it.
    entries.delete(cellOf(entry));
    if (outcome) entry.call = { ...entry.call, outcome };
    entries.set(cellOf(entry), entry);
    changed();
    return entry;
  }

  function begin(name: string, args: readonly unknown[], address: string | undefined): Entry | undefined {
    const area = parseAddress(address ?? "");
    return area && record({ call: { place: areaAt(area), name, args }, madeAt: performance.now() });
  }

  return {
    async evaluate(name, args, address, signal) {
      const entry = begin(name, args, address);
      const caller = {
        signal,
        get cell() {
          return entry && cellOf(entry);
        },
      };
      const outcome = await desk.evaluate(name, args, caller).then(
        (spill) => ({ spill }),
        (error: unknown) => ({ failure: failureOf(error) }),
      );
      if (isLatest(entry)) {
        if (signal.aborted) entries.delete(cellOf(entry));
        else record(entry, outcome);
      }
      return outcome;
    },
    stream(declared, args, address, signal, show) {
      const entry = begin(declared.name, args, address);
      desk.stream(declared, args, signal, (update) => {
        const outcome = "spill" in update ? update : { failure: failureOf(update.error) };
        // Where the feed is an argument of another function, that one is the cell's call.
        if (isLatest(entry)) record(entry, outcome);
        show(outcome);
      });
    },
    list: () => [...entries.values()].map(({ call }) => call),
    follow(change) {
      if (change.kind === "entered") return;
      for (const entry of [...entries.rvalues()] as Entry[]) {
        const place = placeAfter(entry.call.place, change);
        if (place && addressOf(place) === cellOf(entry)) continue;
        if (change.kind === "shifted" && performance.now() - entry.madeAt < CALLS_AHEAD) continue;
        entries.delete(cellOf(entry));
        if (!place || change.kind === "shifted") continue;
        entry.call = { ...entry.call, place };
        if (!entries.has(cellOf(entry))) entries.set(cellOf(entry), entry);
      }
      changed();
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}
