import { type Example, FORMATS, formula, heading, inputList, inputTable, intro, numbers } from "./example";
import { syntheticPortfolio } from "./synthetic";

const { amount, point, plain } = FORMATS;

function loans(): (string | number)[][] {
  const [header, ...names] = syntheticPortfolio(40, 90);
  return [[...header, "Notional"], ...names.map((name, index) => [...name, 1e6 * (1 + ((7 * index) % 5))])];
}

export const CREDIT_AT_RISK: Example = {
  name: "Credit VaR",
  summary: "A loan book's value at risk and expected shortfall, with thin tails and with fat ones.",
  keywords: ["RISK.CREDIT", "economic capital"],
  widths: [16, 140, 56, 76, 96, 28, 120, 124, 28, 120, 124],
  focus: "G10",
  blocks: () => [
    ...intro("Credit value at risk", "The two copulas have the same correlation. Only their tails differ."),
    heading("B4", "Loans, spreads in bp"),
    ...inputTable("B5", loans(), ["text", plain, point, amount]),
    heading("G4", "Terms"),
    ...inputList(
      "G5",
      [
        ["Horizon", "1Y"],
        ["confidence", 0.999],
      ],
      [plain, "0.0%"],
    ),
    heading("G8", "Thin tails"),
    ...inputList("G9", [["Copula", "gaussian(rho=0.2)"]]),
    numbers("H10:H14", amount),
    formula("G10", "=RISK.CREDIT(B5:E45, H5, H9, G6:H6)"),
    heading("J8", "Fat tails"),
    ...inputList("J9", [["Copula", "t(rho=0.2, nu=4)"]]),
    numbers("K10:K14", amount),
    formula("J10", "=RISK.CREDIT(B5:E45, H5, K9, G6:H6)"),
  ],
};
