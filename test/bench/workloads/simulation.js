import { ATTACH, DETACH, INDEX_HAZARDS, TEN_HAZARDS, hazardRamp, hazardTable } from "../portfolios.js";

const matrixOf = (hazards) => hazards.map((_, i) => hazards.map((_, j) => (i === j ? 1 : 0.3)));

function studentOf(matrix) {
  const labels = matrix.map((_, i) => `Name ${i + 1}`);
  const rows = matrix.map((row, i) => [labels[i], ...row]);
  const blanks = labels.slice(1).map(() => "");
  return [["Family", "t", ...blanks], ["nu", 4, ...blanks], ["Correlation", ...labels], ...rows];
}

/** The largest standard error, as a share of its spread. */
const error = (result) =>
  `${(100 * Math.max(...result.slice(1).map(([spread, own]) => own / spread))).toPrecision(1)}%`;
const optionsOf = (options) => `method=montecarlo; columns=Spread, Error; ${options}`;

const basket = (name, hazards, rank, maturity, copula, options = "") => ({
  name,
  args: (turn) => ["BASKET.PRICE", hazardTable(hazards, turn), rank, maturity, 0.03, copula, optionsOf(options)],
  error,
});
const tranches = (name, copula) => ({
  name,
  args: (turn) => ["CDO.PRICE", hazardTable(INDEX_HAZARDS, turn), ATTACH, DETACH, 5, 0.03, copula, optionsOf("")],
  error,
});

export default [
  basket("W3 Gaussian, a million paths", TEN_HAZARDS, 1, 5, matrixOf(TEN_HAZARDS), "paths=1e6"),
  basket("W3 t, a million paths", TEN_HAZARDS, 1, 5, studentOf(matrixOf(TEN_HAZARDS)), "paths=1e6"),
  basket("A rare fifth to default, simulated", hazardRamp(10, 0.001, 0.002), 5, 1, 0.3),
  tranches("W2 simulated", 0.3),
  tranches("W2 simulated, full matrix", matrixOf(INDEX_HAZARDS)),
];
