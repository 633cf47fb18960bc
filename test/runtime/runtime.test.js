import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it, vi } from "vitest";
import { DeskError } from "../../src/engine/errors";
import { loadKernels } from "../../src/engine/kernels/load";
import { deskOf, ENDLESS, startEndless, toyDesk, until } from "./toy-desk";
import { stepsTaken, TOY_TASK } from "./toy-tasks";

vi.mock("../../src/engine/kernels/load", { spy: true });

/** A desk whose evaluations end when the test calls `finish`. */
function heldDesk() {
  const held = [];
  const evaluate = vi.fn(() => new Promise((resolve) => held.push(resolve)));
  const desk = deskOf(evaluate);
  const ask = (cell) => {
    const controller = new AbortController();
    const result = desk.evaluate("TOY.RUN", [1], { signal: controller.signal, cell }).catch((error) => error.name);
    return { result, cancel: () => controller.abort() };
  };
  const finish = async (value) => {
    await until(() => held.length > 0);
    held.shift()([[value]]);
  };
  return { desk, evaluate, ask, finish };
}

describe("the cache", () => {
  it("answers a call with equal values, and no other", async () => {
    const evaluate = vi.fn(async ([range]) => range);
    const desk = deskOf(evaluate);
    for (const input of [7, [7], [[7]]]) expect(await desk.call("TOY.RUN", input)).toEqual([[7]]);
    expect(evaluate).toHaveBeenCalledTimes(1);
    expect(await desk.call("TOY.RUN", "7")).toEqual([["7"]]);
  });

  it("is out of reach of callers who change their arguments or results", async () => {
    const desk = deskOf(async ([range]) => range);
    const input = [[1, 2]];
    const calls = [desk.call("TOY.RUN", input), desk.call("TOY.RUN", input)];
    input[0][0] = 9;
    (await calls[0])[0][1] = 9;
    (await desk.call("TOY.RUN", [[1, 2]]))[0][1] = 9;
    expect(await calls[1]).toEqual([[1, 2]]);
    expect(await desk.call("TOY.RUN", [[1, 2]])).toEqual([[1, 2]]);
  });

  it("keeps no failure", async () => {
    const desk = deskOf(vi.fn(async () => [[1]]).mockRejectedValueOnce(new DeskError("Not now.")));
    await expect(desk.call("TOY.RUN", 1)).rejects.toThrow("Not now.");
    expect(await desk.call("TOY.RUN", 1)).toEqual([[1]]);
  });
});

describe("identical calls", () => {
  it("share a job, which lasts while either waits", async () => {
    const { desk, evaluate, ask, finish } = heldDesk();
    const [first, second] = [ask("A1"), ask("B2")];
    expect(desk.jobs.list()).toMatchObject([{ name: "TOY.RUN", cells: ["A1", "B2"] }]);
    first.cancel();
    expect(await first.result).toBe("AbortError");
    await sleep(80);
    expect(desk.jobs.list()).toMatchObject([{ cells: ["B2"] }]);
    await finish(5);
    expect(await second.result).toEqual([[5]]);
    expect(evaluate).toHaveBeenCalledTimes(1);
  });

  it("share a job when the old one is cancelled just before the new one comes", async () => {
    const { evaluate, ask, finish } = heldDesk();
    ask("A1").cancel();
    const next = ask("A1");
    await sleep(80);
    await finish(5);
    expect(await next.result).toEqual([[5]]);
    expect(evaluate).toHaveBeenCalledTimes(1);
  });

  it("start afresh once the old job has stopped, whatever that still returns", async () => {
    const { desk, evaluate, ask, finish } = heldDesk();
    const old = ask("A1");
    await until(() => evaluate.mock.calls.length > 0);
    old.cancel();
    await until(() => desk.jobs.list().length === 0);
    await finish("partial");
    await sleep(1);
    const next = ask("A1");
    await finish("whole");
    expect(await next.result).toEqual([["whole"]]);
  });

  it("do not start for a caller who has already left", async () => {
    const { desk } = heldDesk();
    await expect(desk.evaluate("TOY.RUN", [1], { signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
    expect(desk.jobs.list()).toEqual([]);
  });
});

describe("a job", () => {
  it("stops its other tasks when one fails", async () => {
    const desk = deskOf((ranges, options, job) =>
      Promise.all([
        job.run(TOY_TASK, { behaviour: "work", steps: ENDLESS, cost: ENDLESS, tag: "orphan" }),
        job.run(TOY_TASK, { behaviour: "refuse", cost: 1 }),
      ]),
    );
    await expect(desk.call("TOY.RUN", 1)).rejects.toThrow(/no correlation/);
    const taken = stepsTaken.get("orphan");
    await sleep(20);
    expect(stepsTaken.get("orphan")).toBe(taken);
  });

  it("fails while the kernels do not load, and tries them again the next time", async () => {
    const desk = toyDesk();
    vi.mocked(loadKernels).mockRejectedValueOnce(new DeskError("No WebAssembly."));
    await expect(desk.run({})).rejects.toThrow("No WebAssembly.");
    await expect(desk.run({ behaviour: "count", tag: "none" })).resolves.toBe(0);
  });
});

describe("the board", () => {
  it("tells of a task's progress, at most ten times a second, and of its end", async () => {
    const desk = toyDesk();
    const seen = [];
    const unsubscribe = desk.jobs.subscribe(() => seen.push(desk.jobs.list()));
    const startedAt = performance.now();
    const long = startEndless(desk, {}, "Sheet1!C3");
    await until(() => seen.length >= 3);
    expect(performance.now() - startedAt).toBeGreaterThan(290);
    expect(seen[2][0].fraction).toBeGreaterThan(seen[0][0].fraction);
    expect(seen[2][0].cells).toEqual(["Sheet1!C3"]);
    long.stop();
    await until(() => seen.at(-1).length === 0);
    unsubscribe();
  });

  it("shows what a job reports in place of its tasks' progress", async () => {
    const estimate = { label: "Spread", value: 120, error: 2 };
    const desk = deskOf(async (ranges, options, job) => {
      job.report({ fraction: 0.25, estimate });
      return [[await job.run(TOY_TASK, { behaviour: "work", steps: ENDLESS, cost: ENDLESS, tag: "reported" })]];
    });
    const result = desk.call("TOY.RUN", 1);
    await until(() => stepsTaken.has("reported"));
    const statuses = desk.jobs.list();
    expect(statuses).toMatchObject([{ fraction: 0.25, estimate }]);
    expect(desk.jobs.list()).toBe(statuses);
    desk.jobs.cancel(statuses[0].id);
    await expect(result).rejects.toThrow(/Cancelled/);
  });

  it("cancels a job of many tasks for every cell that waits", async () => {
    const desk = toyDesk();
    const callers = ["A1", "A2"].map((cell) => startEndless(desk, { copies: 50, tag: "many" }, cell));
    await until(() => stepsTaken.has("many"));
    desk.jobs.cancel(desk.jobs.list()[0].id);
    for (const { outcome } of callers) expect(await outcome).toBeInstanceOf(DeskError);
    expect(desk.jobs.list()).toEqual([]);
  });

  it("keeps a cancelled call so wherever its cell moves, until it is allowed again", async () => {
    const desk = toyDesk();
    const start = (cell) => startEndless(desk, { tag: "moved" }, cell);
    start("A1");
    desk.jobs.cancel(desk.jobs.list()[0].id);
    expect((await start("A2").outcome).message).toMatch(/^Cancelled/);
    expect(desk.jobs.list()).toEqual([]);
    desk.jobs.allowAgain("A2");
    start("A2");
    expect(desk.jobs.list()).toMatchObject([{ cells: ["A2"] }]);
    desk.jobs.cancel(desk.jobs.list()[0].id);
  });

  it("does not stir for calls that end at once", async () => {
    const desk = deskOf(async () => [[1]]);
    await desk.call("TOY.RUN", 0);
    await sleep(1);
    const listener = vi.fn();
    const unsubscribe = desk.jobs.subscribe(listener);
    await desk.call("TOY.RUN", 1);
    await sleep(120);
    unsubscribe();
    expect(listener).not.toHaveBeenCalled();
  });
});
