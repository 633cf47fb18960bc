import { INDEX_HAZARDS, hazardTable, nudged } from "../portfolios.js";

const TENORS = { "1Y": 0.6, "2Y": 0.7, "3Y": 0.8, "5Y": 1, "7Y": 1.1, "10Y": 1.2 };
const DATED = "valuation=2024-03-20";

const spreadCurves = (turn) => [
  Object.keys(TENORS),
  ...INDEX_HAZARDS.map((hazard) => Object.values(TENORS).map((shape) => nudged(6000 * hazard * shape, turn))),
];

/** Near the prices at base correlations of 0.2, 0.28, 0.35, 0.41 and 0.58. */
const QUOTES = [
  ["Attach", "Detach", "Spread", "Upfront"],
  [0, 0.03, 500, 0.593],
  [0.03, 0.06, 660, 0],
  [0.06, 0.09, 260, 0],
  [0.09, 0.12, 141, 0],
  [0.12, 0.22, 61, 0],
];
const names = (turn) => hazardTable(INDEX_HAZARDS, turn);

async function repricingError(curve, call) {
  const rows = QUOTES.slice(2);
  const [attach, detach] = [0, 1].map((column) => rows.map((row) => [row[column]]));
  const spreads = await call("CDO.TRANCHE", names(0), attach, detach, 5, 0.03, curve, "tolerance=1e-5");
  return `${Math.max(...spreads.map(([spread], k) => Math.abs(spread - rows[k][2]))).toPrecision(1)} bp`;
}

export default [
  { name: "W4", args: (turn) => ["CDS.CURVE", spreadCurves(turn), 0.03, DATED] },
  {
    name: "Dated tranche on curves",
    args: (turn) => ["CDO.TRANCHE", spreadCurves(turn), 0.03, 0.07, "5Y", 0.03, 0.3, DATED],
  },
  {
    name: "Base correlation, five points",
    args: (turn) => ["CDO.BASECORR", names(turn), QUOTES, 5, 0.03],
    error: repricingError,
  },
  {
    name: "Base correlation, dated, on curves",
    args: (turn) => ["CDO.BASECORR", spreadCurves(turn), QUOTES, "5Y", 0.03, DATED],
  },
  {
    name: "Implied correlations of a mezzanine",
    args: (turn) => ["CDO.IMPLIED", names(turn), 0.06, 0.09, 5, 0.03, "gaussian", 400],
  },
  { name: "Calibration of a double t", args: (turn) => ["CDO.CALIBRATE", names(turn), QUOTES, 5, 0.03, "double-t"] },
];
