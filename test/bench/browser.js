// npm run bench:browser -- [Loading | Long run | Large history | part of a workload's name …] [--seconds 3]
// Measures the built site in Chromium, under Office.js: loading, life beside a long simulation, and each workload on both kernel builds.
import { cpus, loadavg } from "node:os";
import { gzipSync } from "node:zlib";
import { openExcel } from "../browser/support/excel/index.js";
import { openPlayground } from "../browser/support/playground.js";
import { launchChromium } from "../support/chromium.js";
import { builtFile, serveAddIn } from "./browser-host.js";
import { BURST, digits, isWanted, median, printRow, race, workloads } from "./measure.js";

const REPEATS = 5;
const [MOST_KB, MOST_STALL_MS, MOST_CANCEL_MS] = [300, 50, 200];

const browser = await launchChromium();
const [simd, scalar] = [await serveAddIn("simd"), await serveAddIn("scalar")];
const argsOf = (name, turn) => workloads.find((workload) => workload.name === name).args(turn);

function printFigure(name, value, unit, limit) {
  printRow(name, `${digits(value)} ${unit}`, limit ? `at most ${limit}${value > limit ? ": MISSED" : ""}` : "");
}

/** Runs in the page. Calls what the add-in has registered with Office.js, without the wait for a batch of results. */
function exposeFunctions() {
  window.callFunction = ([name, ...args], invocation = {}) =>
    window.CustomFunctions._association.mappings[name.replace(".", "_")](
      ...args,
      Object.assign(invocation, { address: "Sheet1!A1" }),
    );
}

/** Each page has a cache of its own, which starts empty. */
async function openAddIn({ address }) {
  const { page } = await openExcel(browser, address);
  await page.evaluate(exposeFunctions);
  return page;
}

async function medians(measure) {
  const runs = [];
  while (runs.length < REPEATS) runs.push(await measure());
  return runs[0].map((_, j) => median(runs.map((run) => run[j])));
}

/** From the start of the page's loading: until Office.js is ready, and until a formula entered then has its price. */
async function addInStart() {
  const excel = await openExcel(browser, simd.address);
  const readyAt = Date.now();
  const [, names, attach, detach] = argsOf("W2", 0);
  [names, attach, detach].forEach((cells, column) => excel.paste(`${"ACD"[column]}1`, cells));
  await excel.evaluate("F1", "=CDO.TRANCHE(A1:A126, C1:C6, D1:D6, 5, 0.03, 0.3)");
  const pricedAt = Date.now();
  const origin = await excel.page.evaluate(() => performance.timeOrigin);
  await excel.close();
  return [readyAt - origin, pricedAt - origin];
}

/** Runs in the playground. */
async function waitForExample() {
  const spread = () => window.univerAPI?.getActiveWorkbook().getActiveSheet().getRange("H15").getValue();
  while (typeof spread() !== "number") await new Promise((resolve) => setTimeout(resolve, 10));
  return performance.now();
}

/** Runs in the playground, where these two come after the sheet. */
async function waitForToolbarAndPane() {
  const shows = (selector, text) => document.querySelector(selector)?.textContent.includes(text);
  while (!shows('[data-u-comp="ribbon-toolbar"]', "Paste") || !shows('[aria-label="Task pane"]', "Par spread")) {
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
  return performance.now();
}

async function playgroundStart() {
  const page = await browser.newPage();
  await page.goto(simd.address, { waitUntil: "commit" });
  const times = [await page.evaluate(waitForExample), await page.evaluate(waitForToolbarAndPane)];
  await page.close();
  return times;
}

async function reportLoading() {
  const [ready, priced] = await medians(addInStart);
  printFigure("From loading until Office.js is ready", ready, "ms");
  printFigure("From loading to a first price, W2", priced, "ms");
  const newlyFetched = () => {
    const bytes = [...simd.fetched].reduce((sum, path) => sum + gzipSync(builtFile(path)).length, 0);
    simd.fetched.clear();
    return bytes / 1000;
  };
  printFigure("What a workbook loads, compressed", newlyFetched(), "kB", MOST_KB);
  const excel = await openExcel(browser, simd.address);
  newlyFetched();
  await excel.view("Help");
  printFigure("What the pane adds, compressed", newlyFetched(), "kB");
  await excel.close();
  const [sheet, whole] = await medians(playgroundStart);
  printFigure("From loading to a priced playground", sheet, "ms");
  printFigure("The same, with its toolbar and its pane", whole, "ms");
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

/** Runs in the page: the longest that a timer waits while a history of prices, dated in text, is read and fitted. */
async function besideReading([rows, series]) {
  const dateOf = (row) => new Date(Date.UTC(1950, 0, 1 + row)).toISOString().slice(0, 10);
  const pricesOn = (row) =>
    Array.from({ length: series }, (_, j) => 100 + Math.sin(row * row) + Math.cos(row * row * (j + 2)));
  const history = Array.from({ length: rows }, (_, row) => [dateOf(row), ...pricesOn(row)]);
  await new Promise((resolve) => setTimeout(resolve, 500));
  let [stall, last, isOver] = [0, performance.now(), false];
  const call = ["COPULA.FIT", history, [["gaussian"]], [["structure=exchangeable; data=prices"]]];
  const fitted = window.callFunction(call).finally(() => (isOver = true));
  for (; !isOver; last = performance.now()) {
    await new Promise((resolve) => setTimeout(resolve));
    stall = Math.max(stall, performance.now() - last);
  }
  await fitted;
  return stall;
}

async function reportLargeHistory() {
  for (const size of [
    [3900, 500],
    [75_000, 25],
  ]) {
    const [stall] = await medians(async () => {
      const page = await openAddIn(simd);
      return [await page.evaluate(besideReading, size).finally(() => page.close())];
    });
    printFigure(`Longest stall reading ${size.join(" × ")}`, stall, "ms", MOST_STALL_MS);
  }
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
  console.log();
  printRow("Workload", "SIMD ms", "Scalar ms", "Scalar/SIMD");
  for (const workload of chosen) {
    const [fast, slow] = await race(pages.map((page) => inPage(page, workload)));
    printRow(workload.name, ...[fast, slow, slow / fast].map(digits));
  }
}

console.log(
  `${cpus()[0].model}, ${cpus().length} cores, load ${loadavg()[0].toFixed(1)}, Chromium ${browser.version()}\n`,
);
if (isWanted("Loading")) await reportLoading();
if (isWanted("Long run")) await reportLongRun();
if (isWanted("Large history")) await reportLargeHistory();
const chosen = workloads.filter(({ name }) => isWanted(name));
if (chosen.length > 0) await reportWorkloads(chosen);
await browser.close();
for (const site of [simd, scalar]) site.close();
