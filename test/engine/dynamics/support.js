import { expect } from "vitest";

/** The values under a table's header. */
export const column = ([headers, ...rows], header) => rows.map((row) => row[headers.indexOf(header)]);

export function expectRelative(found, expected, tolerance) {
  expect(found).toHaveLength(expected.length);
  expected.forEach((value, k) => expect(Math.abs(found[k] / value - 1), `value ${k + 1}`).toBeLessThan(tolerance));
}

/** Each simulated PD lies within four of its standard errors, which are small enough for that to say something. */
export function expectProbabilities(table, expected, largestShare = 0.01) {
  const errors = column(table, "Error");
  expect(errors).toHaveLength(expected.length);
  column(table, "PD").forEach((probability, k) => {
    expect(errors[k]).toBeLessThan(largestShare * expected[k]);
    expect(Math.abs(probability - expected[k])).toBeLessThan(4 * errors[k]);
  });
}

/** A history with a column for each list of spreads. */
export const historyOf = (series) => [
  Object.keys(series),
  ...Object.values(series)[0].map((_, row) => Object.values(series).map((spreads) => spreads[row])),
];

/** Spreads that end at `last`, after these changes have come round as often as they fit into twelve. */
export function spreadsFrom(changes, last, undo = (spread, change) => spread - change) {
  const spreads = [last];
  for (let k = 11; k >= 0; k--) spreads.unshift(undo(spreads[0], changes[k % changes.length]));
  return spreads;
}
