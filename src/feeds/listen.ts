import type { DeskError } from "../engine/errors";
import { KeyedTable } from "./keyed-table";
import { outage } from "./limits";
import { checkAllowed, type Connection, withDeadline } from "./line";
import { type Body, quotesOf, reading, readRows, textOf } from "./table";

const LONGEST_ASIDE = 200;
const HEARTBEAT_WORD = "(?:heartbeat|ping|pong|keep-?alive)";
/** Narrow on purpose: a change that passed for a heartbeat would leave old numbers standing. */
const HEARTBEAT = new RegExp(
  `^\\s*(?:"?${HEARTBEAT_WORD}"?|\\{\\s*\\}|\\{[^[]*"${HEARTBEAT_WORD}"[^[]*\\})?\\s*$`,
  "i",
);

/** The text of a message that may be a greeting or a heartbeat: it is short, and does not mention the key. */
function asideOf(body: Body, key: string | undefined): string | undefined {
  if (body.length > LONGEST_ASIDE) return undefined;
  const text = typeof body === "string" ? body : new TextDecoder().decode(body);
  const mentions = (name: string): boolean =>
    text.split(/["',;|\t\r\n]/).some((field) => field.trim().toLowerCase() === name.toLowerCase());
  return key !== undefined && mentions(key) ? undefined : text;
}

function isHeartbeat(body: Body, key: string | undefined): boolean {
  const aside = asideOf(body, key);
  return aside !== undefined && HEARTBEAT.test(aside);
}

/** Each message is the whole table, so one that is overtaken is never even parsed. */
function replacing({ request, offer }: Connection): (body: Body) => void {
  return (body) => offer(() => reading(request, () => quotesOf(readRows(textOf(body), request))));
}

/** Throws at a message that cannot be read, since rows may be lost with it. A greeting before any row is harmless. */
function merging({ request, offer }: Connection, key: string): (body: Body) => void {
  let table: KeyedTable | undefined;
  return (body) => {
    const merged = table ?? new KeyedTable(key);
    try {
      reading(request, () => merged.merge(readRows(textOf(body), request)));
    } catch (error) {
      if (table || asideOf(body, key) === undefined) throw error;
      return offer(() => {
        throw error;
      });
    }
    table = merged;
    offer(() => reading(request, () => quotesOf(merged.toRows())));
  };
}

/** Listens to a WebSocket until it closes or falls silent. Nothing is ever sent on it. */
export async function listen(line: Connection): Promise<never> {
  const { request, network } = line;
  const { key, timeout } = request;
  const address = new URL(request.source);
  checkAllowed(network, address.origin);

  const take = key === undefined ? replacing(line) : merging(line, key);
  let hasSpoken = false;
  const late = (): DeskError =>
    outage(`${address.origin} ${hasSpoken ? "has been silent for" : "sent no table within"} ${timeout} s.`);
  return withDeadline(line, late, ({ signal, extend, fail }) =>
    network.openSocket(address, signal, (body) => {
      if (signal.aborted) return;
      const isNews = !isHeartbeat(body, key);
      hasSpoken ||= isNews;
      if (hasSpoken) extend();
      try {
        if (isNews) take(body);
      } catch (error) {
        fail(error);
      }
    }),
  );
}
