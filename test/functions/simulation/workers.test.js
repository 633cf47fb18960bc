import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { createDesk } from "../../../src/functions/desk";
import { nodeThreads } from "../../../src/runtime/node-threads";
import { until } from "../../runtime/toy-desk.js";
import { call } from "../../support/call.js";
import { MATRIX, RISKY } from "./support.js";

const folder = mkdtempSync(join(tmpdir(), "simulation-"));
const script = join(folder, "worker.mjs");
let started = [];

function deskWith(limit) {
  const start = (onDeath) => {
    started.push(nodeThreads(pathToFileURL(script)).start(onDeath));
    return started.at(-1);
  };
  return createDesk({ limit, start });
}

const basket = (ranks, options) => ["BASKET.PRICE", RISKY, ranks, 5, 0.03, MATRIX, options];

beforeAll(() => {
  const entry = join(import.meta.dirname, "../../../src/runtime/node-worker.ts");
  return build({ entryPoints: [entry], outfile: script, bundle: true, platform: "node", format: "esm" });
});
afterEach(() => {
  for (const thread of started) thread.terminate();
  started = [];
});
afterAll(() => rmSync(folder, { recursive: true }));

describe("a simulation on workers", () => {
  it.each([1, 3])("gives on %d the digits that it gives on none", async (workers) => {
    const desk = deskWith(workers);
    for (const args of [basket([[1, 9]], "paths=70001; sampler=random"), basket(1, "tolerance=1")]) {
      expect(await desk.call(...args)).toEqual(await call(...args));
    }
    expect(started).toHaveLength(workers);
  });

  it("gives other digits for another seed", async () => {
    expect(await call(...basket(1, "paths=1000; seed=2"))).not.toEqual(await call(...basket(1, "paths=1000")));
  });

  it("gives the same digits when a worker is killed on the way", async () => {
    const [desk, args] = [deskWith(2), basket(1, "paths=1e6")];
    const result = desk.call(...args);
    await until(() => desk.jobs.list()[0]?.fraction > 0);
    started[0].terminate();
    expect(await result).toEqual(await call(...args));
    expect(started).toHaveLength(3);
  });

  it("shows its running estimate, lets a quick formula pass, and can be cancelled", async () => {
    const desk = deskWith(1);
    const outcome = desk.call(...basket(1, "paths=1e9")).catch((error) => error);
    await until(() => desk.jobs.list()[0]?.estimate);
    const [{ id, estimate }] = desk.jobs.list();
    const [, [, spread]] = await desk.call(...basket(1, "paths=1e5"));
    expect(estimate.label).toBe("Spread (bp)");
    expect(Math.abs(estimate.value - spread)).toBeLessThan(5 * estimate.error);
    await until(() => desk.jobs.list()[0].estimate.error < estimate.error / 2);
    desk.jobs.cancel(id);
    expect((await outcome).message).toMatch(/cancel/i);
  });
});
