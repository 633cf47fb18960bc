import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { outage } from "../../src/feeds/limits";
import { AllowedOrigins } from "../../src/feeds/origins";
import { ownTimers } from "../../src/feeds/timers";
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
    const { shown } = watch([origins.allow("wss://quotes.example")], { origins, openSocket, after: ownTimers });
    await vi.advanceTimersByTimeAsync(95_000);
    [1, 2, 4, 8, 16, 30, 30, 1, 2].forEach((seconds, turn) => {
      expect(tries[turn + 1] - tries[turn]).toBeLessThanOrEqual(1000 * seconds);
      expect(tries[turn + 1] - tries[turn]).toBeGreaterThanOrEqual(800 * seconds - 1);
    });
    expect(shown).toEqual([outage("Down."), [["Alder", 80]], outage("Down.")]);
  });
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
