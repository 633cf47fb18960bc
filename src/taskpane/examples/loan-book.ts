import { type Example, FORMATS, formula, heading, inputList, inputTable, intro, tableLooks } from "./example";

const { percent, point, plain, spread, amount } = FORMATS;
const SECTORS = ["Property", "Retail", "Industry", "Transport", "Health", "Farming"];
const GRADES = [
  ["A", 0.004, 60],
  ["B", 0.011, 90],
  ["C", 0.028, 40],
] as const;

/** A row for each sector, grade and term, which stands for its like loans. */
const TAPE = SECTORS.flatMap((sector, place) =>
  GRADES.flatMap(([grade, probability, loans]) =>
    [3, 6].map((years) => {
      const count = Math.round(loans / (1 + 0.4 * place));
      return [
        `${sector} ${grade}, ${years > 3 ? "long" : "short"}`,
        sector,
        count,
        count * (151_000 + 37_000 * place + 13_000 * years),
        probability,
        0.55,
        years - (place % 3) / 2,
      ];
    }),
  ),
);

export const LOAN_BOOK: Example = {
  name: "Loan book",
  summary:
    "Three tranches of a bank's loans, which run off and default by sector, with each sector's part of the tail.",
  keywords: ["CDO.PRICE", "RISK.CREDIT", "sector", "loan tape", "significant risk transfer", "SRT", "securitisation"],
  widths: [16, 92, 130, 92, 108, 64, 24, 140, 80, 56, 92, 64, 72, 100],
  focus: "D16",
  names: { Loans: "H5:N41" },
  blocks: () => [
    ...intro("Tranches of a loan book", "A row stands for Count like loans."),
    heading("H4", "Loans"),
    ...inputTable(
      "H5",
      [["Name", "Sector", "Count", "Notional", "PD 1Y", "Recovery", "Loan Maturity"], ...TAPE],
      ["text", "text", plain, amount, percent, point, plain],
    ),
    heading("B4", "Terms"),
    ...inputList(
      "B5",
      [
        ["Maturity", "5Y"],
        ["Rate", 0.03],
      ],
      [plain, percent],
    ),
    heading("B8", "Copula"),
    ...inputList("B9", [
      ["Family", "sector"],
      ["within", 0.25],
      ["across", 0.1],
    ]),
    heading("B14", "Tranches"),
    ...inputTable(
      "B15",
      [
        ["Attach", "Detach"],
        [0, 0.02],
        [0.02, 0.08],
        [0.08, 1],
      ],
      [point, point],
    ),
    ...tableLooks("D15:F18", [spread, percent, spread]),
    formula("D15", '=CDO.PRICE(Loans, B16:B18, C16:C18, C5, C6, B9:C11, "columns=Spread, ExpectedLoss, Life")'),
    heading("B20", "Next year's tail, by sector"),
    ...tableLooks("B21:C27", ["text", amount]),
    formula("B21", '=RISK.CREDIT(Loans, 1, B9:C11, "by=sector")'),
  ],
};
