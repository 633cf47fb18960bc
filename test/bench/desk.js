// A desk's made-up market, book and loans.
import { hazardRamp, nudged } from "./portfolios.js";

export const DATED = "valuation=2024-03-20";
export const POINTS = [0, 0.03, 0.07, 0.1, 0.15, 0.3];
export const SKEW = [
  ["Detach", "Correlation"],
  ...[0.25, 0.33, 0.38, 0.46, 0.62].map((rho, j) => [POINTS[j + 1], rho]),
];
const SHAPE = { "1Y": 0.6, "2Y": 0.7, "3Y": 0.8, "5Y": 1, "7Y": 1.1, "10Y": 1.2 };

/** `turnOf` says how often each name has ticked. */
export const curvesOf = (names, turnOf) => [
  ["Name", ...Object.keys(SHAPE)],
  ...hazardRamp(names, 12, 180).map((spread, i) => [
    `Name ${i}`,
    ...Object.values(SHAPE).map((level) => nudged(spread * level, turnOf(i))),
  ]),
];

/** 300 names, with a column for each pool of 100 of them. */
export function universeOf(pools, turnOf) {
  const places = [...Array(pools).keys()];
  return curvesOf(300, turnOf).map((row, i) => [
    ...row,
    ...places.map((pool) => (i === 0 ? `Pool_${pool}x` : Number((7 * i + 41 * pool) % 300 < 100))),
  ]);
}

/** Five tranches at each maturity, on each pool. */
export function tradesOn(pools, maturities = ["5Y", "7Y"]) {
  const terms = maturities.flatMap((maturity) => POINTS.slice(1).map((detach, j) => [POINTS[j], detach, maturity]));
  const rows = [...Array(pools).keys()].flatMap((pool) => terms.map((own) => ["tranche", `Pool_${pool}x`, ...own]));
  return [
    ["Trade", "Type", "Pool", "Attach", "Detach", "Maturity", "Coupon", "Notional"],
    ...rows.map((row, k) => [`Trade ${k}`, ...row, 100, k % 2 ? 1e7 : -1e7]),
  ];
}

export const scenariosOf = (count) => [
  ["Scenario", "Widen"],
  ...hazardRamp(count, 0.05, 1).map((widening, k) => [`Wider ${k}`, widening]),
];

/** Three tranches of unequal loans in 20 sectors. */
export function loanTranches(loans, turn) {
  const rows = Array.from({ length: loans }, (_, i) => [
    nudged(0.002 * 1.6 ** (i % 8), turn),
    0.45 + 0.14 * Math.sin(i),
    2e6 + 1.9e6 * Math.cos(7 * i),
    `Sector ${(7 * i) % 20}`,
    1 + ((11 * i) % 25) / 4,
  ]);
  const tape = [["PD", "LGD", "Notional", "Sector", "Loan Maturity"], ...rows];
  return ["CDO.TRANCHE", tape, [0, 0.02, 0.08], [0.02, 0.08, 1], 5, 0.03, "sector(within=0.3, across=0.12)"];
}
