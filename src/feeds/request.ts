import { type Cell, quoteCell, type Range } from "../cells/cell";
import { onlyCell } from "../cells/market/maturity";
import { parseQuantity, readWholeNumber } from "../cells/numbers";
import type { Option, Options } from "../cells/options";
import { DeskError } from "../engine/errors";
import { parseAddress } from "./origins";

export type FeedKind = "demo" | "http" | "socket";

/** What a formula asks of a feed. Cells with equal requests share one connection. Times are in seconds. */
export interface FeedRequest {
  readonly kind: FeedKind;
  /** The whole address, or `demo`. */
  readonly source: string;
  /** Undefined for the demo, which contacts nothing. */
  readonly origin?: string;
  readonly every: number;
  readonly timeout: number;
  readonly path?: string;
  readonly key?: string;
  readonly names?: number;
}

export const SHORTEST_TIME = 0.01;
const SHORTEST_POLL = 0.1;
const LONGEST_TIME = 86_400;
const DEFAULT_EVERY = { demo: 1, http: 5, socket: 0.1 };
const DEFAULT_TIMEOUT = 15;
const MOST_DEMO_NAMES = 250;
const KIND_NAMES = { demo: "the demo", http: "an HTTP address", socket: "a WebSocket" };

function readSeconds(cell: Cell, where: string): number {
  const quantity = parseQuantity(typeof cell === "string" ? cell.replace(/(?<digit>\d) ?s$/i, "$<digit>") : cell);
  const seconds = quantity && !quantity.unit ? quantity.value : NaN;
  if (seconds >= SHORTEST_TIME && seconds <= LONGEST_TIME) return seconds;
  throw new DeskError(`${where}: found ${quoteCell(cell)}. Write seconds, from ${SHORTEST_TIME} to ${LONGEST_TIME}.`);
}

function readFieldName(cell: Cell, where: string): string {
  if (typeof cell === "object") throw new DeskError(`${where}: found ${quoteCell(cell)}. Write the name of a field.`);
  return String(cell).trim();
}

const EVERY: Option<number> = {
  key: "every",
  help: "Seconds between polls: 5 by default. For a WebSocket, the least time between updates: 0.1. For the demo: 1.",
  read: readSeconds,
};

const TIMEOUT: Option<number> = {
  key: "timeout",
  help: "Seconds that a reply may take, or a WebSocket stay silent, before the feed shows as an error: 15 by default.",
  read: readSeconds,
};

const PATH: Option<string> = {
  key: "path",
  help: "Where the table lies in a feed's JSON, such as data.quotes. By default, the only table there is.",
  read: readFieldName,
};

const KEY: Option<string> = {
  key: "key",
  help: "For a WebSocket that sends only what changed: the column that names a row. By default each message is the whole table.",
  read: readFieldName,
};

const NAMES: Option<number> = {
  key: "names",
  help: "How many names the demo quotes: 10 by default.",
  read: (cell, where) => readWholeNumber(cell, where, 1, MOST_DEMO_NAMES),
};

export const FEED_OPTIONS: readonly Option[] = [EVERY, TIMEOUT, PATH, KEY, NAMES];

function readSource(cell: Cell): Pick<FeedRequest, "kind" | "source" | "origin"> {
  const text = typeof cell === "string" ? cell.trim() : "";
  if (text.toLowerCase() === "demo") return { kind: "demo", source: "demo" };
  const address = parseAddress(text);
  if (!address) {
    throw new DeskError(
      `source: found ${quoteCell(cell)}. Write "demo", or an address that starts with https://, http://, wss:// or ws://.`,
    );
  }
  if (address.username || address.password) {
    throw new DeskError("source: the address holds a user name or password, which feeds do not send. Take it out.");
  }
  address.hash = "";
  return { kind: address.protocol.startsWith("ws") ? "socket" : "http", source: address.href, origin: address.origin };
}

export function readFeedRequest(source: Range, options: Options): FeedRequest {
  const place = readSource(onlyCell(source, "source"));
  const { kind } = place;
  const onlyFor = <Value>(wanted: FeedKind, option: Option<Value>): Value | undefined => {
    const value = options.get(option);
    if (value === undefined || kind === wanted) return value;
    throw new DeskError(
      `option ${option.key}: it is for ${KIND_NAMES[wanted]}, and the source is ${KIND_NAMES[kind]}. Leave it out.`,
    );
  };
  const every = options.get(EVERY) ?? DEFAULT_EVERY[kind];
  if (kind === "http" && every < SHORTEST_POLL) {
    throw new DeskError(`option every: found ${every}. Write at least ${SHORTEST_POLL}, or use a WebSocket.`);
  }
  const timeout = options.get(TIMEOUT) ?? DEFAULT_TIMEOUT;
  return {
    ...place,
    every,
    timeout,
    path: options.get(PATH),
    key: onlyFor("socket", KEY),
    names: onlyFor("demo", NAMES),
  };
}
