import { type Example, FORMATS, formula, heading, inputTable, intro, numbers, tableLooks } from "./example";
import { syntheticHistory, syntheticPortfolio } from "./synthetic";

const { spread, percent, point, plain, ratio } = FORMATS;

export const FIT_THEN_PRICE: Example = {
  name: "Fit then price",
  summary: "Fit a copula to a year of returns, and price a basket with the result.",
  keywords: ["COPULA.FIT", "BASKET.PRICE", "calibration"],
  widths: [16, 130, 80, 80, 28, 104, 110, 120, 134, 100],
  focus: "F6",
  blocks: async (desk) => [
    ...intro(
      "Fit, then price",
      "The best family is fitted to the returns. The pane's Fit selected history shows the others.",
    ),
    heading("F4", "Daily returns"),
    ...inputTable("F5", await syntheticHistory(desk, 5), Array(5).fill(percent)),
    heading("B4", "Fitted copula"),
    numbers("C5:C13", ratio),
    formula("B5", '=COPULA.FIT(F5:J255, "auto", "structure=exchangeable")'),
    heading("B16", "Basket, spreads in bp"),
    ...inputTable("B17", syntheticPortfolio(5, 50), ["text", plain, point]),
    heading("B24", "Five years, at 3%"),
    ...tableLooks("B25:C30", ["text", spread]),
    formula("B25", '=BASKET.PRICE(B17:D22, "all", 5, 0.03, B5:C14, "columns=Rank, Spread")'),
  ],
};
