import { describe, expect, it } from "vitest";
import { DeskError } from "../../src/engine/errors";
import { createCallLog } from "../../src/taskpane/call-log";
import { trackJobs } from "../../src/taskpane/jobs/tracked-jobs";
import { callAt } from "../../src/taskpane/selected-call";
import { at, memoryWorkbook } from "./memory-workbook.js";

/** A log over a desk that answers with whatever its first argument resolves to. */
function openLog() {
  const calls = createCallLog({ evaluate: async (_, [answer]) => answer });
  const evaluate = (answer, address) => calls.evaluate("CDS.PRICE", [answer], address, new AbortController().signal);
  return { calls, evaluate };
}

describe("the call log", () => {
  it("shows bad input as #VALUE! and no solution as #N/A", async () => {
    const { evaluate } = openLog();
    expect(await evaluate(Promise.reject(new DeskError("Bad.")))).toEqual({
      failure: { code: "#VALUE!", message: "Bad." },
    });
    expect((await evaluate(Promise.reject(new DeskError("None.", "no-solution")))).failure.code).toBe("#N/A");
  });

  it("keeps a cell's latest call, even when an earlier one ends after it", async () => {
    const { calls, evaluate } = openLog();
    const slow = new Promise((resolve) => setTimeout(resolve, 5, [[1]]));
    await Promise.all([evaluate(slow, "Deal!B2"), evaluate([[2]], "'Deal'!$B$2")]);
    expect(calls.list().map(({ outcome }) => outcome)).toEqual([{ spill: [[2]] }]);
  });

  it("finds a call from its cell or its spill, but not from a cell that has since been reused", async () => {
    const { calls, evaluate } = openLog();
    await evaluate([["Spread"], [120], [95]], "Deal!B2");
    const workbook = memoryWorkbook({ B2: [[{ formula: "=CDS.PRICE(A1, 5, 0)", value: "Spread" }], [120], [7]] });
    const isFound = async (address) => (await callAt({ calls, workbook }, at(address))) !== undefined;
    expect(await Promise.all(["B2", "B3", "B4", "C2"].map(isFound))).toEqual([true, true, false, false]);
    await workbook.write(at("B2"), [[{ formula: "=1+1" }]]);
    expect(await Promise.all(["B2", "B3"].map(isFound))).toEqual([false, false]);
  });
});

describe("tracked jobs", () => {
  const job = (fraction) => ({ id: 1, startedAt: 0, fraction, estimate: { label: "Spread", value: 9, error: 1 } });

  it("leave out a job that has only just started", () => {
    expect(trackJobs([], [job(0.5)], 100)).toEqual([]);
  });

  it("tell the time left from the pace so far", () => {
    expect(trackJobs([], [job(0.25)], 2000)[0].secondsLeft).toBe(6);
  });

  it("leave a slow start out of the pace", () => {
    const started = trackJobs([], [job(0.125)], 60_000);
    expect(trackJobs(started, [job(0.5)], 63_000)[0].secondsLeft).toBe(4);
  });

  it("keep a bounded history of estimates from the first to the latest", () => {
    let tracked = [];
    for (let step = 1; step <= 1000; step++) tracked = trackJobs(tracked, [job(step / 1000)], 1000 + step);
    const fractions = tracked[0].readings.map(({ fraction }) => fraction);
    expect([fractions[0], fractions.at(-1)]).toEqual([0.001, 1]);
    expect(fractions.length).toBeLessThanOrEqual(200);
  });
});
