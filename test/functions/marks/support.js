import { expect } from "vitest";
import { call } from "../../support/call.js";
import { column } from "../pricing/support.js";
import { ramp } from "../simulation/support.js";

export const DATED = "valuation=2025-02-11";
export const namesOf = (count, low, high) => [
  ["Name", "3Y", "5Y", "7Y"],
  ...ramp(count, low, high).map((spread, i) => [`N${i}`, 0.7 * spread, spread, 1.15 * spread]),
];
export const hazardsOf = (count, low, high, factor = 1) => [
  ["Hazard"],
  ...column(ramp(count, factor * low, factor * high)),
];
export const INDEX = namesOf(60, 25, 240);
export const POOL = hazardsOf(50, 0.004, 0.03);
export const SKEW = [
  ["Detach", "Correlation"],
  [0.03, 0.26],
  [0.07, 0.39],
  [0.15, 0.55],
];
export const SURFACE = [
  ["Maturity", "Detach", "Correlation"],
  [3, 0.03, 0.3],
  [3, 0.07, 0.42],
  [3, 0.15, 0.6],
  [7, 0.03, 0.22],
  [7, 0.07, 0.36],
  [7, 0.15, 0.55],
];
export const CUTS = [0, 0.03, 0.07, 0.15];
export const value = async (...args) => (await call(...args))[0][0];
export const keyed = async (...args) => Object.fromEntries(await call(...args));
export const near = (expected, relative) => expect.closeTo(expected, -Math.log10(2 * relative * Math.abs(expected)));

export async function quotesUnder(names, copula, maturity, options = "", cuts = CUTS) {
  const spreads = await call("CDO.TRANCHE", names, cuts.slice(0, -1), cuts.slice(1), maturity, 0.03, copula, options);
  return spreads.map(([spread], k) => [cuts[k], cuts[k + 1], spread]);
}
export const headed = (rows) => [["Attach", "Detach", "Spread (bp)"], ...rows];
