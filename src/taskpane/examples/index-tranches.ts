import type { Spill } from "../../cells/cell";
import type { Desk } from "../../functions/open-desk";
import { recordsOf } from "../parts/records";
import { type Example, FORMATS, formula, heading, inputList, inputTable, intro, tableLooks } from "./example";
import { syntheticPortfolio } from "./synthetic";

const { spread, percent, point, plain } = FORMATS;
const [MATURITY, RATE] = ["5Y", 0.03];
const PORTFOLIO = syntheticPortfolio(125, 25);
export const SKEW = [
  [0.03, 0.22],
  [0.07, 0.33],
  [0.1, 0.4],
  [0.15, 0.49],
  [0.3, 0.68],
];
const EQUITY_COUPON = 500;

/** What a market with that skew would show, rounded: equity by its upfront, the rest by their spreads. */
export async function trancheQuotes(
  desk: Desk,
  names: Spill,
  maturity: string,
  skew: readonly number[][],
): Promise<(string | number)[][]> {
  const detach = skew.map(([detachment]) => detachment);
  const curve = [["Detach", "Correlation"], ...skew];
  const terms = [maturity, RATE, curve, `coupon=${EQUITY_COUPON}`];
  const prices = recordsOf(await desk.call("CDO.PRICE", names, [0, ...detach.slice(0, -1)], detach, ...terms));
  const rounded = (value: unknown, decimals: number): number => Number(Number(value).toFixed(decimals));
  const rows = prices.map(({ Attach, Detach, Spread, Upfront }) => [
    Number(Attach),
    Number(Detach),
    ...(Attach === 0 ? [EQUITY_COUPON, rounded(Upfront, 3)] : [rounded(Spread, 1), 0]),
  ]);
  return [["Attach", "Detach", "Spread", "Upfront"], ...rows];
}

export const INDEX_TRANCHES: Example = {
  name: "Index tranches",
  summary: "Base correlation from quotes on 125 names, then bespoke tranches from the curve.",
  keywords: ["CDO.BASECORR", "CDO.TRANCHE", "skew", "calibration", "CDX", "iTraxx"],
  widths: [16, 140, 56, 76, 28, 80, 80, 90, 100, 28, 80, 96],
  focus: "H18",
  blocks: async (desk) => [
    ...intro(
      "Index tranches with base correlation",
      "The curve reprices the quotes, and prices what lies between them.",
    ),
    heading("B4", "Index, spreads in bp"),
    ...inputTable("B5", PORTFOLIO, ["text", plain, point]),
    heading("F4", "Terms"),
    ...inputList(
      "F5",
      [
        ["Maturity", MATURITY],
        ["Rate", RATE],
      ],
      [plain, percent],
    ),
    heading("F8", "Quotes"),
    ...inputTable("F9", await trancheQuotes(desk, PORTFOLIO, MATURITY, SKEW), [point, point, "0.0", "0.0%"]),
    heading("K8", "Base correlation"),
    ...tableLooks("K9:L14", [point, percent]),
    formula("K9", "=CDO.BASECORR(B5:D130, F9:I14, G5, G6)"),
    heading("F16", "Bespoke tranches"),
    ...inputTable(
      "F17",
      [
        ["Attach", "Detach"],
        [0.04, 0.06],
        [0.05, 0.09],
        [0.08, 0.12],
      ],
      [point, point],
    ),
    { at: "H17", entries: [["Spread (bp)"]] },
    ...tableLooks("H17:H20", [spread]),
    formula("H18", "=CDO.TRANCHE(B5:D130, F18:F20, G18:G20, G5, G6, K9:L14)"),
  ],
};
