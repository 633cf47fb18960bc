import { describe, expect, it } from "vitest";
import { call } from "../support/call.js";

describe("arguments", () => {
  it.each([
    [[[80, 120], 1, 0.03, 0.3]],
    [[[80, 120], 1, 0.03, 0.3, null, null]],
    [[[80, 120], 1, 0.03, 0.3, "paths=1000"]],
  ])("are shown as they fell when one is left out of %j", async (args) => {
    await expect(call("BASKET.SPREAD", ...args)).rejects.toThrow(
      /left out: found 4 of the 5 in BASKET.SPREAD\(.*read as portfolio 2 × 1 cells, rank 1, maturity 0.03, rate 0.3\.$/,
    );
  });

  it("name a blank cell at the end as blank", async () => {
    await expect(call("BASKET.SPREAD", [80, 120], 1, 5, 0.03, [[null]])).rejects.toThrow("copula: missing or blank");
  });

  it("point to where an error that fills one came from", async () => {
    const deadFeed = [
      [{ error: "#N/A" }, null],
      [null, null],
    ];
    await expect(call("BASKET.SPREAD", deadFeed, 1, 5, 0.03, 0.3)).rejects.toThrow(
      "portfolio: found the error #N/A, which comes from the cell or formula given for it. Look there for the cause.",
    );
    await expect(call("BASKET.SPREAD", 80, 1, { error: "#NAME?" }, 0.03, 0.3)).rejects.toThrow(
      /^maturity: .*"5Y" in double quotes/,
    );
  });
});
