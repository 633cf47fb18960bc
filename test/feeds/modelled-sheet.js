import { Pacer } from "../../src/feeds/pacer";
import { ownTimers } from "../../src/feeds/timers";

/** As Office.js does: it looks every 100 ms whether its last batch is 500 ms old. */
export const BATCHING = { look: 100, spacing: 500, delivery: 600 };
/** The same where Excel is slow to answer, or the library's timers are slowed. */
export const SLOWED = { look: 1000, spacing: 1500, delivery: 600 };
export const PROMPT = { look: 20, spacing: 0, delivery: 100 };

/** A spreadsheet in fake time, with a pacer. A cell's value is the list of the quotes that it rests on. */
export function modelledSheet({ look, spacing, delivery }) {
  const cells = new Map();
  const outbox = new Map();
  let untakenSince;
  const pacer = new Pacer(ownTimers, { usualMs: delivery, untakenSince: () => untakenSince });
  let [sentAt, timer] = [-Infinity, undefined];

  function send() {
    if (performance.now() < sentAt + spacing) return void (timer = setTimeout(send, look));
    [sentAt, timer] = [performance.now(), undefined];
    const results = [...outbox];
    outbox.clear();
    untakenSince = undefined;
    for (const [name, show] of results) show(cells.get(name));
    const taken = results.map(([name]) => name);
    for (const cell of cells.values()) if (cell.reads?.some((name) => taken.includes(name))) calculate(cell);
  }
  function post(name, show) {
    outbox.set(name, show);
    untakenSince ??= performance.now();
    timer ??= setTimeout(send, look);
  }

  function calculate(cell) {
    cell.cancel?.(new Error("Cancelled"));
    outbox.delete(cell.name);
    cell.value = undefined;
    const quotes = cell.reads.map((name) => cells.get(name).value);
    for (const other of cells.values()) if (other.reads?.includes(cell.name)) calculate(other);
    if (quotes.includes(undefined)) return;
    const result = new Promise((resolve, reject) => {
      cell.cancel = reject;
      setTimeout(resolve, cell.takes);
    });
    pacer.follow(cell.name, "PRICE", [quotes.flat().map((quote) => cell.scale * quote)], result);
    result.then(
      () => post(cell.name, () => (cell.value = quotes.flat())),
      () => {},
    );
  }

  return {
    pacer,
    value: (name) => cells.get(name).value,

    /** A quote is the time at which it was made, and a fraction that tells the feeds apart. */
    feed(name, everyMs, startMs = 0) {
      const [lane, mark] = [pacer.open(10), (cells.size + 1) / 64];
      const feed = { lane, delays: [] };
      cells.set(name, { name });
      const made = [];
      const tick = () => {
        const quote = performance.now() + mark;
        made.push(quote);
        pacer.offer(lane, () => {
          post(name, (cell) => {
            cell.value = [quote];
            feed.delays.push(performance.now() - made.splice(0, made.indexOf(quote) + 1)[0]);
          });
          return [[quote]];
        });
        setTimeout(tick, everyMs);
      };
      setTimeout(tick, startMs);
      return feed;
    },

    /** With a `scale`, a formula of the sheet's own stands between the quotes and the price. */
    price(name, reads, takes, scale = 1) {
      cells.set(name, { name, reads, takes, scale });
      calculate(cells.get(name));
    },
  };
}
