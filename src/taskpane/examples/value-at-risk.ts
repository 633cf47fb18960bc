import {
  type ExampleBlock,
  type Example,
  FORMATS,
  formula,
  heading,
  inputList,
  inputTable,
  intro,
  numbers,
} from "./example";
import { syntheticHistory } from "./synthetic";

const { percent, plain } = FORMATS;
const MODELS = [
  ["Normal returns", "normal"],
  ["Gaussian copula", "gaussian"],
  ["Student t copula", "t"],
];

function modelBlocks([title, model]: string[], index: number): ExampleBlock[] {
  const row = 8 + 6 * index;
  return [
    heading(`B${row}`, title),
    ...inputList(`B${row + 1}`, [["Model", model]]),
    numbers(`C${row + 2}:C${row + 4}`, "0.000%"),
    formula(`B${row + 2}`, `=RISK.VAR($E$5:$I$255, C${row + 1}, $B$5:$C$6)`),
  ];
}

export const VALUE_AT_RISK: Example = {
  name: "Value at risk",
  summary: "A day's VaR and expected shortfall from a year of returns, with thin tails and with fat ones.",
  keywords: ["RISK.VAR", "market risk"],
  widths: [16, 120, 160, 28, 104, 110, 120, 134, 100],
  focus: "B22",
  blocks: async (desk) => [
    ...intro(
      "Value at risk",
      "A day's loss, as a share of the portfolio. The copulas keep each series' own history as its margin.",
    ),
    heading("B4", "Terms"),
    ...inputList(
      "B5",
      [
        ["confidence", 0.99],
        ["weights", "0.3 0.2 0.2 0.2 0.1"],
      ],
      ["0.0%", plain],
    ),
    heading("E4", "Daily log returns"),
    ...inputTable("E5", await syntheticHistory(desk, 5), Array(5).fill(percent)),
    ...MODELS.flatMap(modelBlocks),
  ],
};
