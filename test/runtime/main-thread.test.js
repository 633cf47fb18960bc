import { describe, expect, it } from "vitest";
import { ENDLESS, startEndless, toyDesk, until } from "./toy-desk";
import { stepsTaken } from "./toy-tasks";

/** The most steps of `tag` between two turns of the event loop. A step takes at least a millisecond. */
async function longestBlock(tag, start) {
  let longest = 0;
  let before = 0;
  let isOver = false;
  const look = () => {
    const taken = stepsTaken.get(tag) ?? 0;
    longest = Math.max(longest, taken - before);
    before = taken;
    if (!isOver) setImmediate(look);
  };
  look();
  await start();
  isOver = true;
  look();
  expect(before).toBe(150);
  return longest;
}

describe("the main thread", () => {
  const tiny = (tag, index) => ({ tag, index, cost: 0.1 });
  const indices = [...Array(150).keys()];

  it("is given back during a burst of tiny calls", async () => {
    const desk = toyDesk();
    const burst = () => Promise.all(indices.map((index) => desk.run(tiny("burst", index))));
    expect(await longestBlock("burst", burst)).toBeLessThan(30);
  });

  it("is given back during a loop of tiny calls", async () => {
    const desk = toyDesk();
    const loop = async () => {
      for (const index of indices) await desk.run(tiny("loop", index));
    };
    expect(await longestBlock("loop", loop)).toBeLessThan(30);
  });

  it.each([
    ["a task that overruns its estimate", { steps: 150, cost: 0.1 }],
    ["a job of many tiny tasks", { copies: 150, cost: 0.1 }],
    ["a long task with no workers", { steps: 150, cost: 150 }],
  ])("is given back during %s", async (tag, request) => {
    expect(await longestBlock(tag, () => toyDesk().run({ tag, ...request }))).toBeLessThan(30);
  });

  it("is given back during a loop of cached calls", async () => {
    const desk = toyDesk();
    await desk.run({});
    let hasTurned = false;
    setTimeout(() => (hasTurned = true), 20);
    for (let calls = 0; calls < 1e6 && !hasTurned; calls++) await desk.run({});
    expect(hasTurned).toBe(true);
  });

  it("serves a quick formula ahead of long jobs, and stops those when they are given up", async () => {
    const desk = toyDesk();
    const jobs = [1, 2, 3].map((index) => startEndless(desk, { tag: "long", index }));
    await until(() => stepsTaken.has("long"));
    await desk.run({ steps: 20, cost: 20 });
    for (const job of jobs) job.stop();
    await until(() => desk.jobs.list().length === 0);
    const taken = stepsTaken.get("long");
    await desk.run({ steps: 30, cost: ENDLESS });
    expect(stepsTaken.get("long")).toBe(taken);
  });
});
