import { isSameValue } from "./math/same-value";

/** What a kept value may take of its context's memory. */
export interface Allowance {
  /** Counts more bytes against the bound. False once the value has been dropped, when it should keep no more. */
  grow(bytes: number): boolean;
}

/**
 * One kind of thing that calls share. `make` sees nothing but the key, and keys are compared whole, so a kept value
 * is always the one that would be made afresh. Keys are plain data, and never change.
 */
export interface Shelf<Key, Value> {
  /** The most values of this kind to keep. A look-up compares its key with each. */
  readonly most: number;
  /** For a kind with many keys: those of one bucket are kept, and compared, apart from the rest. */
  bucket?(key: Key): string;
  /** A number that equal keys share, which spares comparing most others. */
  digest?(key: Key): number;
  /** The rough size of a new value and its key. */
  bytes(key: Key): number;
  make(key: Key, context: PricingContext, room: Allowance): Value;
}

interface Entry {
  /** The entries of its shelf, the latest first. */
  readonly neighbours: Entry[];
  /** Forgets those, once there are none. */
  vacate(): void;
  readonly key: unknown;
  readonly digest: number | undefined;
  value?: unknown;
  bytes: number;
}

const USUAL_BYTES = 48 * 2 ** 20;

/** All that one caller's prices share: curves, schedules and distributions. What was used longest ago goes first. */
export class PricingContext {
  private readonly shelves = new Map<object, Map<string, Entry[]>>();
  /** In the order of their last use. */
  private readonly entries = new Set<Entry>();
  private held = 0;

  constructor(private readonly mostBytes = USUAL_BYTES) {}

  get bytes(): number {
    return this.held;
  }

  /** A value that is already kept. */
  find<Key, Value>(shelf: Shelf<Key, Value>, key: Key): Value | undefined {
    const neighbours = this.shelves.get(shelf)?.get(shelf.bucket?.(key) ?? "");
    return neighbours?.find((entry) => isSameValue(entry.key, key))?.value as Value | undefined;
  }

  share<Key, Value>(shelf: Shelf<Key, Value>, key: Key): Value {
    let buckets = this.shelves.get(shelf);
    if (!buckets) this.shelves.set(shelf, (buckets = new Map()));
    const bucket = shelf.bucket?.(key) ?? "";
    const neighbours = buckets.get(bucket) ?? [];
    const digest = shelf.digest?.(key);
    const place = neighbours.findIndex((entry) => entry.digest === digest && isSameValue(entry.key, key));
    if (place >= 0) {
      const entry = neighbours[place];
      if (place > 0) neighbours.unshift(...neighbours.splice(place, 1));
      this.entries.delete(entry);
      this.entries.add(entry);
      return entry.value as Value;
    }
    const entry: Entry = { neighbours, key, digest, bytes: 0, vacate: () => buckets.delete(bucket) };
    const value = (entry.value = shelf.make(key, this, { grow: (bytes) => this.grow(entry, bytes) }));
    this.entries.add(entry);
    buckets.set(bucket, neighbours);
    if (neighbours.unshift(entry) > shelf.most) this.drop(neighbours[shelf.most]);
    this.grow(entry, shelf.bytes(key));
    return value;
  }

  private grow(entry: Entry, bytes: number): boolean {
    if (!this.entries.has(entry)) return false;
    entry.bytes += bytes;
    this.held += bytes;
    while (this.held > this.mostBytes) this.drop(this.entries.values().next().value!);
    return this.entries.has(entry);
  }

  private drop(entry: Entry): void {
    this.entries.delete(entry);
    entry.neighbours.splice(entry.neighbours.indexOf(entry), 1);
    if (entry.neighbours.length === 0) entry.vacate();
    this.held -= entry.bytes;
  }
}
