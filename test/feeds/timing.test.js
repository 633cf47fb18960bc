import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { outage } from "../../src/feeds/limits";
import { AllowedOrigins } from "../../src/feeds/origins";
import { Pacer } from "../../src/feeds/pacer";
import { CATALOGUE } from "../../src/functions/catalogue";
import { createDesk } from "../../src/functions/desk";
import { MARKET_FEED } from "../../src/functions/market";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function watch(args, network) {
  const desk = createDesk(undefined, CATALOGUE, network);
  const shown = [];
  desk.stream(MARKET_FEED, args, new AbortController().signal, (update) => shown.push(update.spill ?? update.error));
  return { desk, shown };
}

describe("a feed that is down", () => {
  it("waits twice as long each time up to 30 s, tells its cells once, and starts over after a table", async () => {
    const tries = [];
    const origins = new AllowedOrigins();
    async function openSocket(address, signal, receive) {
      if (tries.push(Date.now()) === 8) receive("Alder,80");
      throw outage("Down.");
    }
    const { shown } = watch([origins.allow("wss://quotes.example")], { origins, openSocket });
    await vi.advanceTimersByTimeAsync(95_000);
    [1, 2, 4, 8, 16, 30, 30, 1, 2].forEach((seconds, turn) => {
      expect(tries[turn + 1] - tries[turn]).toBeLessThanOrEqual(1000 * seconds);
      expect(tries[turn + 1] - tries[turn]).toBeGreaterThanOrEqual(800 * seconds - 1);
    });
    expect(shown).toEqual([outage("Down."), [["Alder", 80]], outage("Down.")]);
  });
});

describe("the pace of updates", () => {
  /** Offers an update every 10 ms to a sheet that takes so long to price one. Returns when each got through. */
  function releases(pricingMs, totalMs) {
    const times = [];
    const start = performance.now();
    const list = () =>
      performance.now() < start + times.at(-1) + pricingMs ? [{ startedAt: start + times.at(-1) }] : [];
    const pacer = new Pacer(100, { list });
    for (let time = 0; time < totalMs; time += 10) {
      pacer.offer(() => times.push(performance.now() - start));
      vi.advanceTimersByTime(10);
    }
    return times;
  }

  it("is the gap, for a quick sheet", () => expect(releases(30, 350)).toEqual([0, 100, 200, 300]));
  it("lets a slow sheet finish", () => expect(releases(450, 1000)).toEqual([0, 480, 960]));
  it("is not held up by a long job for more than 5 s", () => expect(releases(1e6, 6000)).toEqual([0, 5020]));
});

describe("the demo", () => {
  it("starts at its snapshot, moves every second, and stays near its start", async () => {
    const { desk, shown } = watch(["Demo", "names=125"]);
    await vi.advanceTimersByTimeAsync(1_000_000);
    expect(shown).toHaveLength(1001);
    expect(shown[0]).toEqual(await desk.call("MARKET.FEED", "demo", "names=125"));
    const [first, last] = [shown[0].slice(1), shown.at(-1).slice(1)];
    expect(new Set(last.map(([name]) => name)).size).toBe(125);
    // A log spread has a stationary deviation of 0.01 / √(1 − 0.99²) = 0.071.
    expect(Math.max(...last.map(([, spread], row) => Math.abs(Math.log(spread / first[row][1]))))).toBeLessThan(0.4);
  });

  it("counts towards the limit of 200 feeds", () => {
    const { desk } = watch(["demo"]);
    const errors = [];
    for (let every = 2; every <= 201; every++) {
      desk.stream(MARKET_FEED, ["demo", `every=${every}`], new AbortController().signal, ({ error }) =>
        errors.push(error),
      );
    }
    expect(errors.filter(Boolean)).toMatchObject([{ message: expect.stringContaining("200 feeds are running") }]);
  });
});
