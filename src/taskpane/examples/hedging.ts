import { type Example, FORMATS, formula, heading, inputList, inputTable, intro, numbers, tableLooks } from "./example";
import { madeUpPortfolio } from "./made-up";

const { amount, percent, point, plain, ratio } = FORMATS;
const DEAL = "B15:D35, C5, C6, C7, C8, C9";

export const HEDGING: Example = {
  name: "Hedging",
  summary: "A tranche's Greeks, and the CDS on each name that hedges it.",
  widths: [16, 140, 120, 76, 28, 140, 96, 96, 110, 96],
  focus: "F15",
  blocks: () => [
    ...intro(
      "Hedging a tranche",
      "Values are the protection buyer's. Sell each name's CDS, in the hedge ratio, to offset its CS01.",
    ),
    heading("B4", "Terms"),
    ...inputList(
      "B5",
      [
        ["Attach", 0.03],
        ["Detach", 0.07],
        ["Maturity", "5Y"],
        ["Rate", 0.03],
        ["Copula", "gaussian(rho=0.3)"],
        ["coupon", 500],
        ["notional", 1e7],
      ],
      [point, point, plain, percent, plain, plain, amount],
    ),
    heading("F4", "Greeks"),
    numbers("G5:G12", amount),
    formula("F5", `=CDO.GREEKS(${DEAL}, B10:C11)`),
    heading("B14", "Portfolio, spreads in bp"),
    ...inputTable("B15", madeUpPortfolio(20, 35), ["text", plain, point]),
    heading("F14", "Risk by name"),
    ...tableLooks("F15:J35", ["text", amount, ratio, amount, amount]),
    formula(
      "F15",
      `=CDO.RISK(${DEAL}, "columns=Name, CS01, HedgeRatio, JumpToDefault, Recovery01; coupon="&C10&"; notional="&C11)`,
    ),
  ],
};
