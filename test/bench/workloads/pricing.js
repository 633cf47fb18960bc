import { ATTACH, DETACH, INDEX_HAZARDS, TEN_HAZARDS, hazardRamp, hazardTable, nudged } from "../portfolios.js";

/** The largest gap to the same call at a thousandth of the usual tolerance. */
const errorOf = (args, tolerance) => async (result, call) => {
  const exact = (await call(...args(0), `tolerance=${tolerance}`)).flat();
  return `${Math.max(...result.flat().map((spread, k) => Math.abs(spread - exact[k]))).toPrecision(1)} bp`;
};
const workload = (name, args, tolerance = 1e-5) => ({ name, args, error: errorOf(args, tolerance) });

const tranches = (hazards, copula) => (turn) => [
  "CDO.TRANCHE",
  hazardTable(hazards, turn),
  ATTACH,
  DETACH,
  5,
  0.03,
  copula,
];
const mezzanine = (table) => (turn) => ["CDO.TRANCHE", table(turn), 0.03, 0.07, 5, 0.03, 0.3];
const unequal = (notional, recovery) => (turn) => [
  ["Hazard", "Notional", "Recovery"],
  ...INDEX_HAZARDS.map((hazard, i) => [nudged(hazard, turn), notional(i), recovery(i)]),
];
const axis = (name, first, step) => [[name], ...Array.from({ length: 10 }, (_, j) => [first + j * step])];
const equalNames = (turn) => hazardTable(INDEX_HAZARDS, turn);

export default [
  workload("W1", (turn) => ["BASKET.SPREAD", hazardTable(TEN_HAZARDS, turn), "all", 5, 0.03, 0.3]),
  workload("W2", tranches(INDEX_HAZARDS, 0.3)),
  workload("W2, Clayton", tranches(INDEX_HAZARDS, "clayton(tau=0.194)")),
  workload("W2, t", tranches(INDEX_HAZARDS, "t(rho=0.3, nu=4)")),
  workload("W2, 1,250 names", tranches(hazardRamp(1250, 0.002, 0.03), 0.3)),
  workload("One tranche", mezzanine(equalNames)),
  workload(
    "Unequal names, round",
    mezzanine(
      unequal(
        (i) => 5 + 5 * (i % 4),
        (i) => 0.2 + 0.1 * (i % 5),
      ),
    ),
  ),
  workload(
    "Unequal names, whole percents",
    mezzanine(
      unequal(
        (i) => 5 + (i % 11),
        (i) => (25 + ((7 * i) % 31)) / 100,
      ),
    ),
  ),
  workload(
    "Unequal names, no unit",
    mezzanine(
      unequal(
        (i) => 10 + 5 * Math.sin(i),
        (i) => 0.4 + 0.15 * Math.cos(3 * i),
      ),
    ),
    0.005,
  ),
  {
    name: "Grid, 10 × 10",
    against: "One tranche",
    limit: 50,
    args: (turn) => [
      "CDO.GRID",
      ...mezzanine(equalNames)(turn).slice(1),
      axis("rho", 0.05, 0.05),
      axis("maturity", 1, 1),
    ],
  },
];
