import { shorten } from "../cells/cell";
import { DeskError } from "../engine/errors";

/** Users' browsers hold this key and the form `{ "version": 1, "origins": [...] }`, so neither may change. */
const STORAGE_KEY = "copula-desk.feed-origins";
const VERSION = 1;

const ADDRESS = /^(?:https?|wss?):\/\/[^\s/*?#][^\s*]*?(?:[/?#].*)?$/i;

/** Undefined unless the text is an address that a feed can have. */
export function parseAddress(text: string): URL | undefined {
  try {
    return ADDRESS.test(text.trim()) ? new URL(text) : undefined;
  } catch {
    return undefined;
  }
}

function readOrigin(text: string): string {
  const address = parseAddress(text);
  if (address && !address.username && !address.password) return address.origin;
  throw new DeskError(
    `"${shorten(text)}" is not an origin. Write a scheme and one host, ` +
      "such as https://quotes.example.com or wss://quotes.example.com:8443.",
  );
}

/** Undefined for what a later release stored. Anything damaged allows nothing. */
function parseStored(text: string | null): string[] | undefined {
  if (text === null) return [];
  try {
    const { version, origins } = JSON.parse(text);
    if (version > VERSION) return undefined;
    return version === VERSION ? origins.filter((one: unknown) => parseAddress(String(one))?.origin === one) : [];
  } catch {
    return [];
  }
}

/** The user's own storage, never the workbook's. Either method may throw. */
export type OriginStore = Pick<Storage, "getItem" | "setItem">;

/** The origins that feeds may contact: none until the user allows one. */
export class AllowedOrigins {
  /** False where the list lasts only as long as this page or process. */
  isSaved: boolean;
  private origins: readonly string[] = [];
  private readonly listeners = new Set<() => void>();

  constructor(private readonly store?: OriginStore) {
    this.isSaved = store !== undefined;
    this.reload();
  }

  list(): readonly string[] {
    return this.origins;
  }

  has(origin: string): boolean {
    return this.origins.includes(origin);
  }

  /** Takes an origin or any address at it, and returns the origin. */
  allow(address: string): string {
    const origin = readOrigin(address);
    this.change((origins) => [...new Set([...origins, origin])].sort());
    return origin;
  }

  remove(origin: string): void {
    this.change((origins) => origins.filter((other) => other !== origin));
  }

  /** Takes up what another window has stored. */
  reload(): void {
    this.load();
    this.listeners.forEach((listener) => listener());
  }

  /** Returns the function that unsubscribes. */
  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  private load(): void {
    this.useStore((store) => {
      const stored = parseStored(store.getItem(STORAGE_KEY));
      this.origins = stored ?? [];
      this.isSaved = stored !== undefined;
    });
  }

  private change(edit: (origins: readonly string[]) => string[]): void {
    this.load();
    this.origins = edit(this.origins);
    this.useStore((store) => store.setItem(STORAGE_KEY, JSON.stringify({ version: VERSION, origins: this.origins })));
    this.listeners.forEach((listener) => listener());
  }

  private useStore(use: (store: OriginStore) => void): void {
    try {
      if (this.store && this.isSaved) use(this.store);
    } catch {
      this.isSaved = false;
    }
  }
}
