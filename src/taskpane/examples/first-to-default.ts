import { syntheticName, syntheticSpread } from "../../cells/synthetic";
import { type Example, FORMATS, formula, heading, inputList, inputTable, intro, tableLooks } from "./example";

const { spread, percent, point, plain } = FORMATS;
/** Each tenor's spread as a share of the five-year one. */
const SLOPE = [0.45, 0.75, 1, 1.12];
const COPULAS = ["independent", "gaussian(rho=0.3)", "t(rho=0.3, nu=4)", "clayton(tau=0.2)", "gumbel(tau=0.2)"];

const quotesOf = (index: number): (string | number)[] => [
  syntheticName(index),
  ...SLOPE.map((share) => Math.round(share * syntheticSpread(index, 50))),
  0.4,
];

export const FIRST_TO_DEFAULT: Example = {
  name: "First to default",
  summary: "Five names quoted by tenor, a rate curve, and each rank under five copulas.",
  keywords: ["BASKET.SPREAD", "CDS.CURVE", "FTD", "nth to default"],
  widths: [16, 150, 90, 90, 90, 90, 90, 28, 76, 76],
  focus: "C15",
  blocks: () => [
    ...intro("First to default from quotes", "Each name's hazard rates are bootstrapped from its spreads, in bp."),
    heading("B4", "Quotes"),
    ...inputTable(
      "B5",
      [["Name", "1Y", "3Y", "5Y", "7Y", "Recovery"], ...[0, 1, 2, 3, 4].map(quotesOf)],
      ["text", plain, plain, plain, plain, point],
    ),
    heading("I4", "Zero rates"),
    ...inputTable(
      "I5",
      [
        ["Tenor", "Rate"],
        ["1Y", 0.036],
        ["3Y", 0.033],
        ["5Y", 0.034],
        ["10Y", 0.037],
      ],
      ["text", percent],
    ),
    heading("I12", "Terms"),
    ...inputList("I13", [["Maturity", "5Y"]]),
    heading("B12", "Spread in bp, by rank"),
    { at: "B13", entries: [["Copula", 1, 2, 3, 4, 5], ...COPULAS.map((copula) => [copula, "", "", "", "", ""])] },
    ...tableLooks("B13:G18", ["text", spread, spread, spread, spread, spread]),
    ...[14, 15, 16, 17, 18].map((row) =>
      formula(`C${row}`, `=BASKET.SPREAD($B$5:$G$10, $C$13:$G$13, $J$13, $I$5:$J$9, B${row})`),
    ),
    heading("B20", "Hazard rates"),
    ...tableLooks("B21:G26", ["text", percent, percent, percent, percent, point]),
    formula("B21", "=CDS.CURVE(B5:G10, I5:J9)"),
  ],
};
