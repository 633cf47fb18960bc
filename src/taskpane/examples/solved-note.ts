import { type Example, FORMATS, formula, heading, inputList, inputTable, intro, numbers, tableLooks } from "./example";
import { syntheticPortfolio } from "./synthetic";

const { percent, point, plain, spread } = FORMATS;
const DEAL = "K5:M55, C5, C6, C7, C8, C9";

export const SOLVED_NOTE: Example = {
  name: "Note coupon",
  summary: "The coupon at which a note on a tranche is sold at a price, and what it is expected to pay.",
  keywords: ["CDO.COUPON", "CDO.CLN", "credit linked note", "structuring", "cash flows", "goal seek"],
  widths: [16, 140, 96, 24, 96, 92, 76, 76, 76, 24, 140, 56, 76],
  focus: "C20",
  blocks: () => [
    ...intro(
      "A note solved for its coupon",
      "The issuer's funding spread is paid to the holder, on top of the credit risk.",
    ),
    heading("K4", "Names, spreads in bp"),
    ...inputTable("K5", syntheticPortfolio(50, 30), ["text", plain, point]),
    heading("B4", "Note"),
    ...inputList(
      "B5",
      [
        ["Attach", 0.06],
        ["Detach", 0.12],
        ["Maturity", "5Y"],
        ["Rate", 0.03],
        ["Correlation", 0.3],
        ["Sold at", 99],
      ],
      [point, point, plain, percent, point, spread],
    ),
    heading("B12", "Options"),
    ...inputList("B13", [
      ["valuation", "2026-03-02"],
      ["issue", "2026-03-02"],
      ["frequency", 2],
      ["funding", 45],
      ["show", "flows"],
    ]),
    heading("B19", "Result"),
    { at: "B20", entries: [["Coupon"], ["Price at that coupon"]] },
    numbers("C20", "0.000%"),
    numbers("C21", "0.0000"),
    formula("C20", `=CDO.COUPON(${DEAL}, C10, B13:C16)`),
    formula("C21", `=CDO.CLN(${DEAL}, C20, B13:C16)`),
    heading("E4", "Expected flows, per 100"),
    ...tableLooks("E5:I25", ["yyyy-mm-dd", spread, spread, spread, spread]),
    formula("E5", `=CDO.CLN(${DEAL}, C20, B13:C17)`),
  ],
};
