import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { threadId as mainThread } from "node:worker_threads";
import { build } from "esbuild";
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from "vitest";
import { DeskError } from "../../src/engine/errors";
import { nodeThreads } from "../../src/runtime/node-threads";
import { ENDLESS, deskOf, startEndless, toyDesk, until } from "./toy-desk";
import { TOY_TASK } from "./toy-tasks";

const folder = mkdtempSync(join(tmpdir(), "pool-"));
const script = join(folder, "worker.mjs");
let started = [];

/** Real worker threads, recorded in `started`. */
function threadsOf(limit, path = script) {
  const ofThisTest = started;
  return {
    limit,
    start(onDeath) {
      // A stopped job lingers for a moment, and its pool would replace the worker that was ended after its test.
      if (started !== ofThisTest) throw new Error("The test is over");
      const thread = nodeThreads(pathToFileURL(path)).start(onDeath);
      vi.spyOn(thread, "keepAlive");
      vi.spyOn(thread, "terminate");
      started.push(thread);
      return thread;
    },
  };
}

const isUnderWay = (desk) => desk.jobs.list().length > 0 && desk.jobs.list().every((job) => job.fraction > 0);

beforeAll(() =>
  build({
    entryPoints: [join(import.meta.dirname, "toy-worker.js")],
    outfile: script,
    bundle: true,
    platform: "node",
    format: "esm",
  }),
);
afterEach(() => {
  vi.useRealTimers();
  for (const thread of started) thread.terminate();
  started = [];
});
afterAll(() => rmSync(folder, { recursive: true }));

describe("the pool", () => {
  it("starts no worker for a tiny task", async () => {
    expect(await toyDesk(threadsOf(2)).run({ cost: 1 })).toBe(mainThread);
    expect(started).toHaveLength(0);
  });

  it("runs a short task in place while the thread is free, and on a worker while it is not", async () => {
    const desk = toyDesk(threadsOf(2));
    expect(await desk.run({ cost: 10 })).toBe(mainThread);
    const interest = new AbortController();
    const first = desk.run({ cost: 10, steps: ENDLESS }, { signal: interest.signal }).catch(() => {});
    await until(() => isUnderWay(desk));
    expect(started).toHaveLength(0);
    expect(await desk.run({ tag: "second", cost: 10 })).not.toBe(mainThread);
    interest.abort();
    await first;
  });

  it("starts one worker for tasks that come one at a time, and lets the process end once it is idle", async () => {
    const desk = toyDesk(threadsOf(4));
    const thread = await desk.run({ tag: 1 });
    expect(thread).not.toBe(mainThread);
    expect(await desk.run({ tag: 2 })).toBe(thread);
    expect(started).toHaveLength(1);
    expect(started[0].keepAlive).toHaveBeenLastCalledWith(false);
  });

  it("gives long jobs a worker each, up to its limit", async () => {
    const desk = toyDesk(threadsOf(2));
    const jobs = [1, 2, 3].map((tag) => startEndless(desk, { tag }));
    await until(() => desk.jobs.list().filter((job) => job.fraction > 0).length === 2);
    expect(started).toHaveLength(2);
    for (const job of jobs) job.stop();
  });

  it("moves a job of many tiny tasks to the workers", async () => {
    const desk = deskOf(async (ranges, options, job) => {
      const request = { behaviour: "work", steps: 1, cost: 1 };
      return [await Promise.all(Array.from({ length: 100 }, () => job.run(TOY_TASK, request)))];
    }, threadsOf(1));
    const [threads] = await desk.call("TOY.RUN", 1);
    expect(threads[0]).toBe(mainThread);
    expect(threads.at(-1)).not.toBe(mainThread);
  });

  it.each([
    ["one long task", {}],
    ["a task that is far longer than its estimate", { cost: 25 }],
    ["thousands of short tasks", { copies: 20_000, steps: 10, cost: 25 }],
  ])("lets a quick formula overtake %s on the only worker", async (_, request) => {
    const desk = toyDesk(threadsOf(1));
    const long = startEndless(desk, request);
    await until(() => isUnderWay(desk) || (request.copies && started.length > 0));
    expect(await desk.run({ cost: 40, steps: 40 })).not.toBe(mainThread);
    expect(desk.jobs.list()).toHaveLength(1);
    long.stop();
  });

  it("hands a worker copies of long series, so that they can be sent again if it dies", async () => {
    const series = [1, 2, 3].map((value) => new Float64Array(100_000).fill(value));
    const request = { behaviour: "lastValues", cost: 25, tag: join(folder, "long"), observations: { series } };
    const desk = deskOf(async (ranges, options, job) => [await job.run(TOY_TASK, request)], threadsOf(1));
    expect(await desk.call("TOY.RUN", 1)).toEqual([[1, 2, 3]]);
    expect(started).toHaveLength(2);
    expect(series.map(({ length }) => length)).toEqual([100_000, 100_000, 100_000]);
  });

  it("does not begin a task that is stopped while its series are copied", async () => {
    const interest = new AbortController();
    const values = new Float64Array(200_000);
    values.slice = () => (interest.abort(), new Float64Array(values));
    const desk = deskOf(undefined, threadsOf(1));
    const run = (request, signal) =>
      desk.run((job) => job.run(TOY_TASK, { cost: 25, tag: "copied", ...request }), signal);
    await expect(run({ behaviour: "work", steps: 5, series: [values] }, interest.signal)).rejects.toThrow(/abort/);
    expect(await run({ behaviour: "count" })).toBe(0);
    expect(started).toHaveLength(1);
  });

  it("brings back a DeskError with its kind", async () => {
    const error = await toyDesk(threadsOf(1))
      .run({ behaviour: "refuse" })
      .catch((thrown) => thrown);
    expect(error).toBeInstanceOf(DeskError);
    expect(error).toMatchObject({ message: "quote: no correlation gives it.", kind: "no-solution" });
  });

  it("reports any other error as internal, and keeps the worker", async () => {
    const desk = toyDesk(threadsOf(1));
    const error = await desk.run({ behaviour: "crash" }).catch((thrown) => thrown);
    expect(error).not.toBeInstanceOf(DeskError);
    expect(error.message).toMatch(/^Internal error in TOY.RUN: .*spread/);
    await desk.run({});
    expect(started).toHaveLength(1);
  });

  it.each([
    ["a request that cannot be sent", TOY_TASK, { cost: 25, callback() {} }, /cloned/],
    ["a task that the workers lack", { ...TOY_TASK, name: "other" }, { cost: 25 }, /no task "other"/],
  ])("reports %s as internal", async (_, task, request, message) => {
    const desk = deskOf((ranges, options, job) => job.run(task, request), threadsOf(1));
    await expect(desk.call("TOY.RUN", 1)).rejects.toThrow(message);
  });
});

describe("cancellation", () => {
  it("stops a task on its worker", async () => {
    const desk = toyDesk(threadsOf(1));
    const long = startEndless(desk, { tag: "long" });
    await until(() => isUnderWay(desk));
    long.stop();
    await until(() => desk.jobs.list().length === 0);
    const count = (steps) => desk.run({ behaviour: "count", tag: "long", steps });
    const taken = await count(1);
    expect(started.at(-1).keepAlive).toHaveBeenLastCalledWith(false);
    expect(await count(2)).toBe(taken);
  });

  it("ends the worker of a task that never pauses", async () => {
    const desk = toyDesk(threadsOf(1));
    const thread = await desk.run({});
    startEndless(desk, { behaviour: "hang" }).stop();
    await until(() => started[0].terminate.mock.calls.length > 0);
    expect(await desk.run({ tag: "next" })).toBeGreaterThan(thread);
  });
});

describe("a worker that dies", () => {
  it("is replaced, and its task redone", async () => {
    expect(await toyDesk(threadsOf(1)).run({ behaviour: "dieOnce", tag: join(folder, "died") })).toBe(42);
    expect(started).toHaveLength(2);
  });

  it("may be killed in mid-job", async () => {
    const desk = toyDesk(threadsOf(1));
    const result = desk.run({ steps: 200, cost: 200 });
    await until(() => isUnderWay(desk));
    started[0].terminate();
    expect(await result).not.toBe(mainThread);
    expect(started).toHaveLength(2);
  });

  it("is replaced if it dies idle", async () => {
    const desk = toyDesk(threadsOf(1));
    const thread = await desk.run({});
    started[0].terminate();
    expect(await desk.run({ tag: "next" })).toBeGreaterThan(thread);
  });

  it("is noticed by its silence, where the host does not tell", async () => {
    const threads = threadsOf(1);
    const desk = toyDesk({ limit: 1, start: () => threads.start(() => {}) });
    const thread = await desk.run({});
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    const result = desk.run({ steps: 100, cost: 100 });
    await until(() => vi.getTimerCount() > 0);
    started[0].terminate();
    vi.runOnlyPendingTimers();
    expect(await result).toBeGreaterThan(thread);
  });

  it("fails the task that kills it three times, and spares its neighbour", async () => {
    const desk = toyDesk(threadsOf(1));
    const neighbour = desk.run({ steps: 200, cost: 200 });
    await until(() => isUnderWay(desk));
    const error = await desk.run({ behaviour: "die" }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(DeskError);
    expect(error.message).toMatch(/stopped its worker 3 times/);
    expect(await neighbour).not.toBe(mainThread);
  });
});

describe("where workers cannot start", () => {
  it("runs in place if the host refuses", async () => {
    const start = vi.fn(() => {
      throw new Error("Worker is not defined");
    });
    const desk = toyDesk({ limit: 2, start });
    expect(await desk.run({ tag: 1 })).toBe(mainThread);
    expect(await desk.run({ tag: 2 })).toBe(mainThread);
    expect(start).toHaveBeenCalledTimes(3);
  });

  it("runs in place if their script does not load", async () => {
    expect(await toyDesk(threadsOf(2, join(folder, "absent.js"))).run({ copies: 5 })).toBe(mainThread);
  });
});
