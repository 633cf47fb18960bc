import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { showProgress } from "../../src/cli/progress";

/** All that is written while a job, a quarter done, passes its second second. */
function written(terminal) {
  const estimate = { label: "Spread", value: 123.456, error: 0.5 };
  const job = {
    id: 1,
    name: "BASKET.SPREAD",
    cells: [],
    startedAt: performance.now() - 1800,
    fraction: 0.25,
    estimate,
  };
  const write = vi.fn();
  const hide = showProgress({ list: () => [job] }, { ...terminal, write });
  vi.advanceTimersByTime(200);
  hide();
  vi.advanceTimersByTime(1000);
  return write.mock.calls.flat();
}

beforeEach(() => {
  vi.useFakeTimers();
  vi.stubEnv("TERM", "xterm");
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

describe("progress", () => {
  it("shows the time left and the estimate on a terminal, and then clears its line", () => {
    expect(written({ isTTY: true, columns: 100 })).toEqual([
      "\r\x1b[KBASKET.SPREAD  [####------------] 25%  6 s left  Spread 123.46 (s.e. 0.5)",
      "\r\x1b[K",
    ]);
  });

  it("fits a narrow terminal", () => {
    expect(written({ isTTY: true, columns: 14 })[0]).toBe("\r\x1b[KBASKET.SPREAD");
  });

  it("stays out of a pipe", () => {
    expect(written({ isTTY: false })).toEqual([]);
  });
});
