// npm run bench:browser -- [Loading | Long run | part of a workload's name …] [--seconds 3] [--peers FOLDER]
// Measures the built site in Chromium: loading, life beside a long simulation, and each workload on both kernel builds.
import { cpus, loadavg } from "node:os";
import { gzipSync } from "node:zlib";
import { openPlayground } from "../browser/support/playground.js";
import { launchChromium } from "../support/chromium.js";
import { builtFile, serveAddIn } from "./browser-host.js";
import { BURST, digits, flags, inProcess, isWanted, median, printRow, race, workloads } from "./measure.js";
import { loadYardstick } from "./peers.js";

const REPEATS = 5;
const [MOST_KB, MOST_STALL_MS, MOST_CANCEL_MS] = [300, 50, 200];

const browser = await launchChromium();
const [simd, scalar] = [await serveAddIn("simd"), await serveAddIn("scalar")];
const argsOf = (name, turn) => workloads.find((workload) => workload.name === name).args(turn);

function printFigure(name, value, unit, limit) {
  printRow(name, `${digits(value)} ${unit}`, limit ? `at most ${limit}${value > limit ? ": MISSED" : ""}` : "");
}

/** Each page has a cache of its own, which starts empty. */
async function openAddIn({ address }) {
  const page = await browser.newPage();
  await page.goto(`${address}taskpane.html`);
  return page;
}

/** The median of the times that `script` gives, run in a fresh page as soon as that has loaded. */
async function coldStart(address, script, argument) {
  const times = [];
  while (times.length < REPEATS) {
    const page = await browser.newPage();
    await page.addInitScript(
      `addEventListener("load", () => (window.firstPrice = (${script})(${JSON.stringify(argument)})))`,
    );
    await page.goto(address);
    times.push(await page.evaluate(() => window.firstPrice));
    await page.close();
  }
  return median(times);
}

/** Runs in the add-in's page, whose clock starts with its loading. */
const priceOnce = (args) => window.callFunction(args).then(() => performance.now());

/** Runs in the playground. */
async function waitForExample() {
  const spread = () => window.univerAPI?.getActiveWorkbook().getActiveSheet().getRange("H15").getValue();
  while (typeof spread() !== "number") await new Promise((resolve) => setTimeout(resolve, 10));
  return performance.now();
}

async function reportLoading() {
  printFigure(
    "From loading to a first price, W2",
    await coldStart(`${simd.address}taskpane.html`, priceOnce, argsOf("W2", 0)),
    "ms",
  );
  const page = await openAddIn(simd);
  await page.evaluate(priceOnce, argsOf("W2 simulated", 0));
  await page.close();
  const kilobytes = (paths) => paths.reduce((sum, path) => sum + gzipSync(builtFile(path)).length, 0) / 1000;
  printFigure("What a workbook loads, compressed", kilobytes([...simd.fetched, "/functions.json"]), "kB", MOST_KB);
  printFigure("What the pane adds, compressed", kilobytes(["/pane.js"]), "kB");
  printFigure("From loading to a priced playground", await coldStart(simd.address, waitForExample), "ms");
}

/** Runs in the add-in's page: the longest that a timer waits beside a long call, quick calls' times, and how long the long call takes to stop. */
async function besideLongRun([long, quickCalls]) {
  const invocation = {};
  const running = window.callFunction(long, invocation).catch(() => {});
  let stall = 0;
  for (let last = performance.now(), end = last + 3000; last < end; last = performance.now()) {
    await new Promise((resolve) => setTimeout(resolve));
    stall = Math.max(stall, performance.now() - last);
  }
  const quick = [];
  for (const args of quickCalls) {
    const start = performance.now();
    await window.callFunction(args);
    quick.push(performance.now() - start);
  }

  // A worker is told of each slice, so it is idle once the messages end.
  const { postMessage } = Worker.prototype;
  const cancelledAt = performance.now();
  let cancel = 0;
  Worker.prototype.postMessage = function (...message) {
    cancel = performance.now() - cancelledAt;
    postMessage.apply(this, message);
  };
  invocation.onCanceled();
  await running;
  await new Promise((resolve) => setTimeout(resolve, 2000));
  return { stall, quick, cancel };
}

/** Runs in the playground: from an edit of G9 until the simulation that it made stale has left the board. */
async function timeToCancel(correlation) {
  const { jobs } = window.copulaDesk.desk;
  const until = async (holds) => {
    while (!holds()) await new Promise((resolve) => setTimeout(resolve, 1));
  };
  await until(() => jobs.list().some(({ estimate }) => estimate));
  const stale = jobs.list().find(({ estimate }) => estimate).id;
  const start = performance.now();
  window.univerAPI.getActiveWorkbook().getActiveSheet().getRange("G9").setValue(correlation);
  await until(() => jobs.list().every(({ id }) => id !== stale));
  return performance.now() - start;
}

async function reportLongRun() {
  const options = "method=montecarlo; paths=1e9";
  const turns = Array.from({ length: 2 * REPEATS }, (_, turn) => turn);
  const page = await openAddIn(simd);
  const { stall, quick, cancel } = await page.evaluate(besideLongRun, [
    [...argsOf("W2", 0), options],
    turns.map((turn) => argsOf("W2, t", turn)),
  ]);
  await page.close();
  printFigure("Longest stall beside a long run", stall, "ms", MOST_STALL_MS);
  printFigure("W2, t beside a long run", median(quick), "ms");
  printFigure("From Excel's cancellation to its end", cancel, "ms", MOST_CANCEL_MS);

  const sheet = await openPlayground(browser, simd.address);
  await sheet.view("Jobs");
  await sheet.paste("G9:G10", [[0.3], [`=CDO.TRANCHE(B5:D30, 0.03, 0.07, 5, 0.03, G9, "${options}")`]]);
  const times = [];
  for (const turn of turns) times.push(await sheet.page.evaluate(timeToCancel, 0.31 + turn / 100));
  await sheet.page.context().close();
  printFigure("From an edit in the playground to its end", median(times), "ms", MOST_CANCEL_MS);
}

/** Runs in the page. Its clock is coarse, so calls are timed together. */
async function timeCalls(json) {
  const calls = JSON.parse(json);
  const start = performance.now();
  for (const args of calls) await window.callFunction(args);
  return (performance.now() - start) / calls.length;
}

let turns = 0;
function inPage(page, workload) {
  let count = 1;
  return async (times) => {
    const calls = Array.from({ length: count }, () => workload.args(++turns));
    times.push(await page.evaluate(timeCalls, JSON.stringify(calls)));
    count = Math.ceil(BURST / Math.max(times.at(-1), 0.1));
  };
}

async function reportWorkloads(chosen) {
  const pages = [await openAddIn(simd), await openAddIn(scalar)];
  const yardstick = await loadYardstick(flags.peers);
  console.log();
  printRow("Workload", "SIMD ms", "Scalar ms", "Scalar/SIMD", yardstick ? "SIMD/yardstick's W2, run in Node" : "");
  for (const workload of chosen) {
    const sides = [...pages.map((page) => inPage(page, workload)), ...(yardstick ? [inProcess(() => yardstick)] : [])];
    const [fast, slow, yard] = await race(sides);
    printRow(workload.name, ...[fast, slow, slow / fast, ...(yard ? [fast / yard] : [])].map(digits));
  }
}

console.log(
  `${cpus()[0].model}, ${cpus().length} cores, load ${loadavg()[0].toFixed(1)}, Chromium ${browser.version()}\n`,
);
if (isWanted("Loading")) await reportLoading();
if (isWanted("Long run")) await reportLongRun();
const chosen = workloads.filter(({ name }) => isWanted(name));
if (chosen.length > 0) await reportWorkloads(chosen);
await browser.close();
for (const site of [simd, scalar]) site.close();
