import { describe, expect, it, onTestFinished, vi } from "vitest";
import { CellCalls } from "../../src/workbook/host/cell-calls";

const CELL = { sheetId: "deal", row: 1, column: 1 };

function open() {
  const started = [];
  const host = {
    start: (cell, name, args, signal, finish) => started.push({ signal, finish }),
    holds: vi.fn(() => true),
    recalculate: vi.fn(),
  };
  const cellCalls = new CellCalls(host);
  /** One calculation, in which the cell asks for each of these arguments. */
  const calculate = (...asked) => {
    const outcomes = asked.map((argument) => cellCalls.outcome(CELL, "CDS.PRICE", [argument]));
    cellCalls.endPass();
    return outcomes;
  };
  return { host, started, calculate, cellCalls };
}

describe("a cell's calls in the playground", () => {
  it("start once, and give their outcome when the cell is calculated again", () => {
    const { host, started, calculate } = open();
    expect([calculate(1), calculate(1)]).toEqual([[undefined], [undefined]]);
    started[0].finish({ spill: [[7]] });
    expect(host.recalculate).toHaveBeenCalledExactlyOnceWith(CELL);
    expect(calculate(1)).toEqual([{ spill: [[7]] }]);
    expect(started).toHaveLength(1);
  });

  it("are waited for until the cell has been calculated with their outcome", () => {
    const { started, calculate, cellCalls } = open();
    expect(cellCalls.isWaiting()).toBe(false);
    calculate(1);
    started[0].finish({ spill: [[7]] });
    expect(cellCalls.isWaiting()).toBe(true);
    calculate(1);
    expect(cellCalls.isWaiting()).toBe(false);
  });

  it("follow a feed through its tables and its failures", () => {
    const { host, started, calculate } = open();
    calculate(1);
    for (const outcome of [{ spill: [[7]] }, { failure: { code: "#N/A" } }, { spill: [[8]] }]) {
      started[0].finish(outcome);
      expect(calculate(1)).toEqual([outcome]);
    }
    expect(host.recalculate).toHaveBeenCalledTimes(3);
  });

  it("stop marking cells after 100 ms without a calculation, and catch up after it", () => {
    vi.useFakeTimers();
    onTestFinished(() => vi.useRealTimers());
    const { host, started, calculate } = open();
    calculate(1);
    for (let time = 0; time < 1000; time += 5) {
      started[0].finish({ spill: [[time]] });
      vi.advanceTimersByTime(5);
    }
    expect(host.recalculate).toHaveBeenCalledTimes(21);
    expect(calculate(1)).toEqual([{ spill: [[995]] }]);
    expect(host.recalculate).toHaveBeenCalledTimes(22);
  });

  it("are cancelled when the inputs change, while others in the formula go on", () => {
    const { host, started, calculate } = open();
    calculate(1, 2);
    calculate(1, 3);
    expect(started.map(({ signal }) => signal.aborted)).toEqual([false, true, false]);
    started[1].finish({ spill: [[7]] });
    expect(host.recalculate).not.toHaveBeenCalled();
  });

  it("outlast a calculation of other cells, but not the formula's removal", () => {
    const { host, started, calculate } = open();
    calculate(1);
    calculate();
    expect(started[0].signal.aborted).toBe(false);
    host.holds.mockReturnValue(false);
    calculate();
    expect(started[0].signal.aborted).toBe(true);
  });
});
