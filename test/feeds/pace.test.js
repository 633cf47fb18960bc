import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { BATCHING, modelledSheet, PROMPT, SLOWED } from "./modelled-sheet.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const pass = (ms) => vi.advanceTimersByTimeAsync(ms);

/** The share of the time that a cell shows a price, over whole turns from one new table to another. */
async function shareCurrent(sheet, name, ms) {
  await pass(ms / 3);
  let seen = "";
  for (let time = 0; time < ms; time += 20) seen += await pass(20).then(() => (sheet.value(name) ? "p" : "-"));
  const turns = seen.slice(seen.indexOf("p-") + 1, seen.lastIndexOf("p-") + 1);
  return turns.replaceAll("-", "").length / turns.length;
}

const longestDelay = ({ delays }) => Math.max(...delays.slice(4));

describe.each([
  ["sends results in batches", BATCHING],
  ["takes results at once", PROMPT],
])("under a host that %s", (_, host) => {
  it.each([20, 100, 450, 700, 1000, 1700])("quotes every %i ms are priced for half of the time", async (every) => {
    const sheet = modelledSheet(host);
    const feed = sheet.feed("quotes", every);
    sheet.price("tranche", ["quotes"], 30);
    expect(await shareCurrent(sheet, "tranche", 15_000)).toBeGreaterThan(0.5);
    expect(longestDelay(feed)).toBeLessThan(2000);
  });

  it("so is a price on curves that are made from the quotes, which get through within 3 s", async () => {
    const sheet = modelledSheet(host);
    const feed = sheet.feed("quotes", 100);
    sheet.price("curves", ["quotes"], 5);
    sheet.price("tranche", ["curves"], 5, 1.1);
    expect(await shareCurrent(sheet, "tranche", 15_000)).toBeGreaterThan(0.5);
    expect(longestDelay(feed)).toBeLessThan(3000);
  });

  it.each([
    [3000, 1],
    [3000, 1.1],
    [12_000, 1],
  ])("so is a simulation of %i ms, on %f times the quotes", async (takes, scale) => {
    const sheet = modelledSheet(host);
    sheet.feed("quotes", 1000);
    await pass(2500);
    sheet.price("simulation", ["quotes"], takes, scale);
    expect(await shareCurrent(sheet, "simulation", 6 * takes)).toBeGreaterThan(0.5);
  });

  it.each([1, 1.1])("so is a slow price on three feeds, on %f times the quotes", async (scale) => {
    const sheet = modelledSheet(host);
    const names = [200, 1000, 5000].map((every, index) => (sheet.feed(`${every}`, every, 330 * index), `${every}`));
    sheet.price("simulation", names, 3000, scale);
    await pass(15_000);
    expect(await shareCurrent(sheet, "simulation", 30_000)).toBeGreaterThan(0.5);
  });

  it("a feed does not wait for a long job that is not its own", async () => {
    const sheet = modelledSheet(host);
    const feed = sheet.feed("quotes", 100);
    sheet.price("tranche", ["quotes"], 30);
    for (let job = 0; job < 5; job++) await pass(3100).then(() => sheet.price(`other ${job}`, [], 1e6));
    await pass(5000);
    expect(longestDelay(feed)).toBeLessThan(3000);
    expect(performance.now() - sheet.value("quotes")[0]).toBeLessThan(3000);
  });

  it("a feed does not wait for the slow price of another that started with it", async () => {
    const sheet = modelledSheet(host);
    const [quick] = [sheet.feed("quick", 100), sheet.feed("slow", 100)];
    sheet.price("tranche", ["quick"], 30);
    sheet.price("simulation", ["slow"], 5000);
    expect(await shareCurrent(sheet, "simulation", 30_000)).toBeGreaterThan(0.5);
    expect(longestDelay(quick)).toBeLessThan(3000);
  });
});

describe("a feed", () => {
  it("goes by what a host has taken, where that is slower than usual", async () => {
    const sheet = modelledSheet(SLOWED);
    sheet.feed("quotes", 100);
    sheet.price("curves", ["quotes"], 5);
    sheet.price("tranche", ["curves"], 5);
    expect(await shareCurrent(sheet, "tranche", 45_000)).toBeGreaterThan(0.5);
  });

  it("keeps its own pace while no price reads it", async () => {
    const feed = modelledSheet(PROMPT).feed("quotes", 100);
    await pass(2050);
    expect(feed.delays).toHaveLength(21);
  });

  it("moves once a minute under a price that takes hours", async () => {
    const sheet = modelledSheet(PROMPT);
    const feed = sheet.feed("quotes", 1000);
    sheet.price("simulation", ["quotes"], 1e7);
    await pass(130_000);
    expect(feed.delays.filter((delay) => delay > 58_000 && delay < 61_000)).toHaveLength(2);
  });

  it.each([
    ["paused", (pacer, lane) => (pacer.setPaused(lane, true), () => pacer.setPaused(lane, false))],
    ["held", (pacer) => pacer.hold()],
  ])("stands still while %s, and goes on from the newest quote", async (_, stop) => {
    const sheet = modelledSheet(PROMPT);
    const { lane } = sheet.feed("quotes", 100);
    await pass(1050);
    const [shown, goOn] = [sheet.value("quotes"), stop(sheet.pacer, lane)];
    await pass(10_000);
    expect(sheet.value("quotes")).toBe(shown);
    goOn();
    await pass(30);
    expect(sheet.value("quotes")[0] - shown[0]).toBe(10_000);
  });
});
