// npm run bench:feed -- [latency | memory] [--host add-in | playground] [--updates 200]
// In Chromium, from a WebSocket on loopback. "add-in" is the page that Excel loads, under Office.js.
import { once } from "node:events";
import { createServer } from "node:http";
import { cpus, loadavg } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import sirv from "sirv";
import { launchChromium } from "../support/chromium.js";
import { csvOf, startQuoteServer } from "../support/quote-server.js";
import { HOSTS } from "./feed-hosts.js";

const { values: flags, positionals: wanted } = parseArgs({
  allowPositionals: true,
  options: { host: { type: "string" }, updates: { type: "string", default: "200" } },
});

const NAMES = 125;
const [WARM_UP_TURNS, TIMED_TURNS] = [5, 15];
/** Between timed updates, so that each meets a sheet at rest. */
const REST_MS = 3000;
const MEMORY_READINGS = 10;

const POINTS = [0, 0.03, 0.07, 0.1, 0.15, 0.3];
const basket = (rank, maturity) => ["BASKET.SPREAD", rank, maturity, 0.03, 0.3];
const tranche = (layer, maturity) => ["CDO.TRANCHE", POINTS[layer], POINTS[layer + 1], maturity, 0.03, 0.3];
/** Five ranks and five tranches at each of five maturities. */
const DESK = [3, 4, 5, 7, 10].flatMap((maturity) =>
  [0, 1, 2, 3, 4].flatMap((layer) => [basket(layer + 1, maturity), tranche(layer, maturity)]),
);

const site = createServer(sirv(fileURLToPath(new URL("../../dist/site", import.meta.url))));
await once(site.listen(0, "127.0.0.1"), "listening");
const browser = await launchChromium();
const system = await browser.newBrowserCDPSession();

/** Milliseconds that the pages and their workers have run for, which a busy machine does not stretch as much. */
async function processorTime() {
  const { processInfo } = await system.send("SystemInfo.getProcessInfo");
  return 1000 * processInfo.reduce((sum, { type, cpuTime }) => sum + (type === "renderer" ? cpuTime : 0), 0);
}

/** Gives `measure` the page, and a function that changes one quote and resolves to the wait for every price. */
async function withSheet(open, cells, measure) {
  const server = await startQuoteServer();
  const feed = [server.ws, "every=0.01; timeout=600"];
  const { page, watch } = await open(browser, `http://127.0.0.1:${site.address().port}/`, {
    origin: server.ws,
    feed,
    cells,
  });
  while (server.listeners() === 0) await sleep(50);
  const rows = Array.from({ length: NAMES }, (_, name) => [`Name ${name + 1}`, 20 + 1.5 * name, 0.4]);
  let turn = 0;
  await measure(page, async () => {
    // No table comes twice, so no price comes from the cache.
    rows[turn++ % NAMES][1] += 0.25;
    const { priced } = await watch();
    const sentAt = Date.now();
    server.send(csvOf([["Name", "Spread", "Recovery"], ...rows]));
    return (await priced) - sentAt;
  });
  await page.context().close();
  server.close();
}

function latency(host, open) {
  return withSheet(open, DESK, async (_, update) => {
    for (let turn = 0; turn < WARM_UP_TURNS; turn++) await update();
    const times = [];
    const before = await processorTime();
    while (times.length < TIMED_TURNS) times.push(await sleep(REST_MS).then(update));
    const used = ((await processorTime()) - before) / TIMED_TURNS;
    times.sort((a, b) => a - b);
    const median = times[TIMED_TURNS >> 1];
    console.log(
      `${host}: one quote to ${DESK.length} prices in ${median} ms (least ${times[0]}, most ${times.at(-1)}), ` +
        `with ${used.toFixed(0)} ms of processor time.`,
    );
  });
}

/** The page's thread holds the feed, the call log and the result cache, whose keys are array buffers. */
function memory(host, open) {
  return withSheet(open, DESK.slice(0, 2), async (page, update) => {
    const session = await page.context().newCDPSession(page);
    const step = Math.ceil(Number(flags.updates) / MEMORY_READINGS);
    console.log(`${host}: MB in use after collection, with each update priced by a basket and a tranche`);
    for (let reading = 1; reading <= MEMORY_READINGS; reading++) {
      for (let turn = 0; turn < step; turn++) await update();
      await session.send("HeapProfiler.collectGarbage");
      const { usedSize, backingStorageSize } = await session.send("Runtime.getHeapUsage");
      console.log(`${String(reading * step).padStart(8)}  ${((usedSize + backingStorageSize) / 1e6).toFixed(1)}`);
    }
  });
}

console.log(
  `${cpus()[0].model}, ${cpus().length} cores, load ${loadavg()[0].toFixed(1)}, Chromium ${browser.version()}`,
);
for (const measure of [latency, memory].filter(({ name }) => wanted.length === 0 || wanted.includes(name))) {
  for (const [host, open] of Object.entries(HOSTS)) if ((flags.host ?? host) === host) await measure(host, open);
}
await browser.close();
site.close();
