import { expect } from "vitest";
import { column, rowsOf } from "../pricing/support.js";

export const ramp = (count, low, high) =>
  Array.from({ length: count }, (_, i) => low + ((high - low) * i) / (count - 1));
export const byHazard = (hazards) => [["Hazard"], ...column(hazards)];

export const RISKY = byHazard(ramp(10, 0.005, 0.05));
export const SAFE = byHazard(ramp(10, 0.001, 0.002));

/** Curves by tenor, unequal terms, and a name that has defaulted. */
export const UNEQUAL = [
  ["Name", "1Y", "3Y", "7Y", "Recovery", "Notional", "Defaulted"],
  ...ramp(7, 0, 6).map((i) => [`N${i}`, 80 + 30 * i, 110 + 35 * i, 130 + 30 * i, 0.2 + 0.05 * i, 1 + (i % 3), i === 2]),
];

export const ZERO_RATES = [
  ["1Y", 0.02],
  ["2Y", 0.03],
  ["5Y", 0.045],
];

/** Two factors, so that quadrature can price what simulation sees as a full matrix. */
export const LOADINGS = ramp(10, 0.3, 0.7).map((first, i) => [first, i % 2 ? 0.4 : -0.3]);
export const MATRIX = LOADINGS.map((a, i) => LOADINGS.map((b, j) => (i === j ? 1 : a[0] * b[0] + a[1] * b[1])));
export const withLoadings = (table) =>
  table.map((row, i) => [...row, ...(LOADINGS[i - 1] ?? ["Loading 1", "Loading 2"])]);

/** The list of a t copula on a matrix, with its rows in the order of `labels`. */
export function studentList(matrix, nu, order = [...matrix.keys()], labels = order.map((i) => `Name ${i + 1}`)) {
  const blanks = labels.slice(1).map(() => "");
  const rows = order.map((i, place) => [labels[place], ...order.map((j) => matrix[i][j])]);
  return [["Family", "t", ...blanks], ["nu", nu, ...blanks], ["Correlation", ...labels], ...rows];
}

/** Each simulated spread is within four and a half of its standard errors, which are at most `relative` of it. */
export function expectAgreement(simulated, exact, relative) {
  expect(simulated).toHaveLength(exact.length);
  exact.forEach(({ Spread, Error: bound }, k) => {
    const found = simulated[k];
    expect(found.Method).toBe("montecarlo");
    if (Spread === "") return expect(found.Spread).toBe("");
    expect(found.Error).toBeGreaterThan(0);
    expect(found.Error).toBeLessThan(relative * Spread);
    expect(Math.abs(found.Spread - Spread)).toBeLessThan(4.5 * found.Error + bound);
  });
}

/** Prices a deal by both engines, and checks the one by the other. */
export async function compareEngines(args, options = "", relative = 0.04) {
  const simulated = await rowsOf(...args, `method=montecarlo; paths=20000; ${options}`);
  const exact = await rowsOf(...args, options);
  expectAgreement(simulated, exact, relative);
  return { simulated, exact };
}
