import { listOf } from "../copula/draft";
import { type Example, FORMATS, formula, heading, inputList, inputTable, intro, tableLooks } from "./example";
import { syntheticPortfolio } from "./synthetic";

const { spread, percent, point, plain, ratio } = FORMATS;
const POINTS = [0, 0.03, 0.07, 0.1, 0.15, 0.3];
const TRANCHE_ROWS = POINTS.slice(1).map((detach, index) => [POINTS[index], detach]);
const TERMS = "$G$5, $G$6, DealCopula";

export const TRANCHES: Example = {
  name: "Tranches",
  summary: "A capital structure and a basket on 25 names, under one copula.",
  keywords: ["CDO.TRANCHE", "CDO.PRICE", "BASKET.PRICE"],
  widths: [16, 140, 56, 76, 28, 92, 80, 96, 90, 84, 106],
  focus: "H15",
  names: { DealCopula: "I5:J10" },
  blocks: () => [
    ...intro(
      "Tranches and a basket on 25 names",
      "Change any blue cell and the sheet reprices. The names are made up.",
    ),
    heading("B4", "Portfolio, spreads in bp"),
    ...inputTable("B5", syntheticPortfolio(25, 35), ["text", plain, point]),
    heading("F4", "Terms"),
    ...inputList(
      "F5",
      [
        ["Maturity", "5Y"],
        ["Rate", 0.03],
        ["Coupon (bp)", 500],
      ],
      [plain, percent],
    ),
    heading("I4", "Copula"),
    ...inputList("I5", listOf({ family: "gaussian", parameters: { rho: 0.3 }, survival: false })),
    heading("F12", "Tranches"),
    ...inputTable("F13", [["Attach", "Detach"], ...TRANCHE_ROWS], [point, point]),
    { at: "H13", entries: [["Spread (bp)"]] },
    ...tableLooks("H13:K18", [spread, percent, ratio, percent]),
    ...[14, 15, 16, 17, 18].map((row) => formula(`H${row}`, `=CDO.TRANCHE($B$5:$D$30, F${row}, G${row}, ${TERMS})`)),
    formula(
      "I13",
      `=CDO.PRICE(B5:D30, F14:F18, G14:G18, ${TERMS}, "columns=Upfront, Annuity, ExpectedLoss; coupon="&G7)`,
    ),
    heading("F20", "Basket on the first five names"),
    ...tableLooks("F21:I26", [plain, spread, percent, ratio]),
    formula("F21", `=BASKET.PRICE(B5:D10, "all", ${TERMS}, "columns=Rank, Spread, Probability, Annuity")`),
  ],
};
