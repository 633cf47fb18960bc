import type { Desk } from "../../functions/open-desk";
import { type Example, FORMATS, formula, heading, inputList, inputTable, intro, numbers, tableLooks } from "./example";
import { SKEW, trancheQuotes } from "./index-tranches";
import { syntheticPortfolio } from "./synthetic";

const { spread, percent, point, plain, amount, ratio } = FORMATS;
const RATE = 0.03;
const NAMES = syntheticPortfolio(125, 25);
const INDEX_QUOTES = [
  ["Maturity", "Spread"],
  ["3Y", 50],
  ["5Y", 58],
];

async function quotesByMaturity(desk: Desk): Promise<(string | number)[][]> {
  const names = await desk.call("CDS.INDEX", NAMES, INDEX_QUOTES, RATE);
  const shorter = SKEW.map(([detach, correlation]) => [detach, correlation + 0.04]);
  const [[header, ...short], [, ...long]] = [
    await trancheQuotes(desk, names, "3Y", shorter),
    await trancheQuotes(desk, names, "5Y", SKEW),
  ];
  return [["Maturity", ...header], ...short.map((row) => ["3Y", ...row]), ...long.map((row) => ["5Y", ...row])];
}

export const MORNING_MARKS: Example = {
  name: "Morning marks",
  summary:
    "From raw spreads to a hedged bespoke tranche: the index basis, the surface, a check, the mapping and the delta.",
  keywords: ["CDS.INDEX", "CDO.SURFACE", "CDO.CHECK", "CDO.MAP", "CDO.DELTA", "bespoke", "base correlation"],
  widths: [16, 124, 96, 72, 72, 72, 24, 72, 72, 88, 104, 80, 24, 140, 56, 76, 24, 140, 84, 84, 76],
  focus: "C33",
  names: { Raw: "N5:P130", Fitted: "R5:U130", Bespoke: "R5:U45" },
  blocks: async (desk) => [
    ...intro("Morning marks", "The bespoke pool is the first 40 names."),
    heading("N4", "Raw spreads, in bp"),
    ...inputTable("N5", NAMES, ["text", plain, point]),
    heading("B4", "Index quotes"),
    ...inputTable("B5", INDEX_QUOTES, ["text", plain]),
    ...inputList("B8", [["Rate", RATE]], [percent]),
    heading("R4", "Fitted to the index"),
    ...tableLooks("R5:U130", ["text", percent, percent, point]),
    formula("R5", "=CDS.INDEX(Raw, B5:C7, C8)"),
    heading("H4", "1. Index basis"),
    ...tableLooks("H5:L7", [plain, spread, spread, spread, ratio]),
    formula("H5", '=CDS.INDEX(Raw, B5:C7, C8, "show=basis")'),
    heading("B10", "Tranche quotes"),
    ...inputTable("B11", await quotesByMaturity(desk), ["text", point, point, "0.0", "0.0%"]),
    heading("H10", "2. Surface"),
    ...tableLooks("H11:J21", [plain, point, percent]),
    formula("H11", "=CDO.SURFACE(Fitted, B11:F21, C8)"),
    heading("H23", "3. Slices with arbitrage"),
    ...tableLooks("H24:L39", [point, point, spread, percent, plain]),
    formula("H24", '=CDO.CHECK(Fitted, C38, C8, H11:J21, "step=2%")'),
    heading("B23", "4. Mapped skew"),
    ...tableLooks("B24:C29", [percent, percent]),
    formula("B24", "=CDO.MAP(Bespoke, Fitted, H11:J21, C38, C8)"),
    heading("B32", "5. Bespoke, hedged"),
    { at: "B33", entries: [["Spread (bp)"], ["Index to buy"]] },
    numbers("C33", spread),
    numbers("C34", amount),
    formula("C33", "=CDO.TRANCHE(Bespoke, C36, C37, C38, C8, B24:C29)"),
    formula("C34", "=C39 * CDO.DELTA(Bespoke, C36, C37, C38, C8, B24:C29)"),
    ...inputList(
      "B36",
      [
        ["Attach", 0.04],
        ["Detach", 0.08],
        ["Maturity", "5Y"],
        ["Protection sold", 1e7],
      ],
      [point, point, plain, amount],
    ),
  ],
};
