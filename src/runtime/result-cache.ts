import { LRUCache } from "lru-cache";
import { type CallKey, type CallResult, isSameCall } from "./call-key";

const MOST_BYTES = 64 * 2 ** 20;
/** A cell that follows a feed makes a new call on every tick, and would fill the cache with prices long past. */
const MOST_CALLS_A_CELL = 16;
const MOST_CELLS = 20_000;

/** Upper estimates of what the engine keeps for each. */
const BYTES = { entry: 512, row: 64, cell: 24, character: 2, record: 600 };

interface Entry {
  readonly key: CallKey;
  readonly spill: CallResult;
}

function bytesOf({ key, spill }: Entry): number {
  let bytes = BYTES.entry + key.words.byteLength;
  for (const row of spill) {
    bytes += BYTES.row + BYTES.cell * row.length;
    for (const cell of row) {
      if (typeof cell === "string") bytes += BYTES.character * cell.length;
      else if (typeof cell === "object") bytes += BYTES.record;
    }
  }
  return bytes;
}

/** The latest results, by the values of their arguments, within a bound on memory. */
export class ResultCache {
  private readonly entries: LRUCache<number, Entry>;
  /** The hashes of each cell's calls, the latest last. Under `max`, room for all would be made at the start. */
  private readonly asked = new LRUCache<string, Set<number>>({ maxSize: MOST_CELLS, sizeCalculation: () => 1 });

  constructor(mostBytes = MOST_BYTES) {
    this.entries = new LRUCache({ maxSize: mostBytes, sizeCalculation: bytesOf });
  }

  get(key: CallKey): CallResult | undefined {
    const entry = this.entries.get(key.hash);
    return entry && isSameCall(entry.key, key) ? entry.spill : undefined;
  }

  /** Notes that a cell makes this call, and drops the result that it has gone longest without asking for. */
  noteCall(cell: string, { hash }: CallKey): void {
    const hashes = this.asked.get(cell) ?? new Set();
    this.asked.set(cell, hashes);
    hashes.delete(hash);
    if (hashes.add(hash).size <= MOST_CALLS_A_CELL) return;
    const [oldest] = hashes;
    hashes.delete(oldest);
    this.entries.delete(oldest);
  }

  set(key: CallKey, spill: CallResult): void {
    this.entries.set(key.hash, { key, spill });
  }
}
