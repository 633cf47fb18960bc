import { describe, expect, it, onTestFinished, vi } from "vitest";
import { DeskError } from "../../src/engine/errors";
import { addressOf } from "../../src/taskpane/area";
import { createCallLog } from "../../src/taskpane/call-log";
import { areaAfter, shiftOf } from "../../src/taskpane/change";
import { trackJobs } from "../../src/taskpane/jobs/tracked-jobs";
import { at } from "./memory-workbook.js";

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

  it("follows a sheet's new name, with a call that is still running", async () => {
    const { calls, evaluate } = openLog();
    const running = evaluate(new Promise((resolve) => setTimeout(resolve, 5, [[1]])), "Deal!B2");
    calls.follow({ kind: "renamed", sheet: "Deal", name: "My deal" });
    await running;
    expect(calls.list()).toMatchObject([{ place: at("'My deal'!B2"), outcome: { spill: [[1]] } }]);
  });

  it("forgets the calls of cells that have moved, and of a sheet that is gone", async () => {
    vi.useFakeTimers();
    onTestFinished(() => vi.useRealTimers());
    const { calls, evaluate } = openLog();
    for (const address of ["Deal!B2", "Deal!B5", "Other!B5", "Gone!B5"]) await evaluate([[1]], address);
    vi.advanceTimersByTime(5000);
    calls.follow(shiftOf(at("A3"), "row", 1));
    calls.follow({ kind: "removed", sheet: "Gone" });
    expect(calls.list().map(({ place }) => addressOf(place))).toEqual(["Other!B5", "Deal!B2"]);
  });
});

describe("an area", () => {
  it.each([
    ["rows inserted above", "A2:A3", "row", 1, "B7:C10"],
    ["a row inserted at its top", "A5", "row", 1, "B6:C9"],
    ["a row inserted inside", "A6", "row", 1, "B5:C9"],
    ["a row inserted below", "A9", "row", 1, "B5:C8"],
    ["rows deleted across its top", "A4:A5", "row", -1, "B4:C6"],
    ["rows deleted across its end", "A8:A20", "row", -1, "B5:C7"],
    ["a column deleted before it", "A1", "column", -1, "A5:B8"],
    ["rows inserted on another sheet", "Other!A1", "row", 1, "B5:C8"],
  ])("follows %s", (_, cells, axis, sign, expected) => {
    expect(areaAfter(at("B5:C8"), shiftOf(at(cells), axis, sign))).toEqual(at(expected));
  });

  it("is gone with its rows", () => expect(areaAfter(at("B5:C8"), shiftOf(at("A5:A8"), "row", -1))).toBeUndefined());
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
