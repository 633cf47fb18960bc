import type { DeskError } from "../engine/errors";
import { KeyedTable } from "./keyed-table";
import { outage } from "./limits";
import { checkAllowed, type Line, withDeadline } from "./line";
import { type Body, quotesOf, reading, readRows, textOf } from "./table";

const LONGEST_HEARTBEAT = 200;
const HEARTBEAT_WORD = "(?:heartbeat|ping|pong|keep-?alive)";
/** Narrow on purpose: a change that passed for a heartbeat would leave old numbers standing. */
const HEARTBEAT = new RegExp(
  `^\\s*(?:"?${HEARTBEAT_WORD}"?|\\{\\s*\\}|\\{[^[]*"${HEARTBEAT_WORD}"[^[]*\\})?\\s*$`,
  "i",
);

function isHeartbeat(body: Body, key: string | undefined): boolean {
  if (body.length > LONGEST_HEARTBEAT) return false;
  const text = typeof body === "string" ? body : new TextDecoder().decode(body);
  // A company may be called Ping.
  return HEARTBEAT.test(text) && !(key !== undefined && text.toLowerCase().includes(`"${key.toLowerCase()}"`));
}

/** Each message is the whole table, so one that is overtaken is never even parsed. */
function replacing({ request, offer }: Line): (body: Body) => void {
  return (body) => offer(() => reading(request, () => quotesOf(readRows(textOf(body), request))));
}

/** Throws at a message that cannot be read, since a change may be lost with it. A greeting before any row is harmless. */
function merging({ request, offer }: Line, key: string): (body: Body) => void {
  let table: KeyedTable | undefined;
  return (body) => {
    const merged = table ?? new KeyedTable(key);
    try {
      reading(request, () => merged.merge(readRows(textOf(body), request)));
    } catch (error) {
      if (table) throw error;
      return offer(() => {
        throw error;
      });
    }
    table = merged;
    offer(() => reading(request, () => quotesOf(merged.toRows())));
  };
}

/** Listens to a WebSocket until it closes or falls silent. Nothing is ever sent on it. */
export async function listen(line: Line): Promise<never> {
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
