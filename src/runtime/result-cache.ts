import { LRUCache } from "lru-cache";
import type { Spill } from "../cells/cell";
import { type CallKey, isSameCall } from "./call-key";

const MOST_BYTES = 64 * 2 ** 20;

/** Upper estimates of what the engine keeps for each. */
const BYTES = { entry: 512, row: 64, cell: 24, character: 2 };

interface Entry {
  readonly key: CallKey;
  readonly spill: Spill;
}

function bytesOf({ key, spill }: Entry): number {
  let bytes = BYTES.entry + key.words.byteLength;
  for (const row of spill) {
    bytes += BYTES.row + BYTES.cell * row.length;
    for (const cell of row) if (typeof cell === "string") bytes += BYTES.character * cell.length;
  }
  return bytes;
}

/** The latest results, by the values of their arguments, within a bound on memory. */
export class ResultCache {
  private readonly entries: LRUCache<number, Entry>;

  constructor(mostBytes = MOST_BYTES) {
    this.entries = new LRUCache({ maxSize: mostBytes, sizeCalculation: bytesOf });
  }

  get(key: CallKey): Spill | undefined {
    const entry = this.entries.get(key.hash);
    return entry && isSameCall(entry.key, key) ? entry.spill : undefined;
  }

  set(key: CallKey, spill: Spill): void {
    this.entries.set(key.hash, { key, spill });
  }
}
