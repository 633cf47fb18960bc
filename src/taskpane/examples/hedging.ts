import { type Example, FORMATS, formula, heading, inputList, inputTable, intro, numbers, tableLooks } from "./example";
import { syntheticPortfolio } from "./synthetic";

const { amount, percent, point, plain } = FORMATS;
const DEAL = "B15:D35, C5, C6, C7, C8, C9";

export const HEDGING: Example = {
  name: "Hedging",
  summary: "A tranche's Greeks, and the CDS on each name that hedges it.",
  keywords: ["CDO.GREEKS", "CDO.RISK", "delta", "sensitivity"],
  widths: [16, 130, 124, 76, 20, 130, 70, 92, 112, 92, 96, 104],
  focus: "F15",
  blocks: () => [
    ...intro(
      "Hedging a tranche",
      "Values are the protection buyer's. To offset a name's CS01, sell protection on it for the notional under HedgeRatio.",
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
    ...inputTable("B15", syntheticPortfolio(20, 35), ["text", plain, point]),
    heading("F14", "Risk by name"),
    ...tableLooks("F15:L35", ["text", ...Array(6).fill(amount)]),
    formula("F15", `=CDO.RISK(${DEAL}, B10:C11)`),
  ],
};
