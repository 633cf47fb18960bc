import fc from "fast-check";
import { call } from "../../support/call.js";

/** One of every family, as a user would write it. */
export const FAMILIES = {
  gaussian: 0.35,
  t: "t(rho=0.3, nu=4.5)",
  clayton: "clayton(theta=0.7)",
  "survival clayton": "clayton(theta=1.2, survival=TRUE)",
  gumbel: "gumbel(theta=1.6)",
  "survival gumbel": "gumbel(theta=1.3, survival=TRUE)",
  frank: "frank(theta=4)",
  "double t": "double-t(rho=0.3, nu=5)",
  stochastic: "stochastic(rho1=0.8, rho2=0.1, p=0.3)",
  mixture: [
    ["Weight", "Mean", "Sigma"],
    [0.2, -1, 1.4],
    [0.8, 0.3, 0.9],
  ],
  independent: "independent",
  comonotone: "comonotone",
};

/** Evenly spread, where fast-check's doubles would crowd around 0. */
export const between = (low, high) =>
  fc.noBias(fc.integer({ min: 0, max: 9973 })).map((n) => low + ((high - low) * n) / 9973);

export const hazards = between(Math.log(0.002), Math.log(0.12)).map(Math.exp);

export const unequalNames = (minLength, maxLength) =>
  fc.uniqueArray(fc.record({ Hazard: hazards, Recovery: between(0.15, 0.65), Notional: between(1, 3) }), {
    minLength,
    maxLength,
    selector: (name) => name.Hazard,
  });

/** Objects with the same keys, as a table under a header row. */
export const tableOf = (rows) => [Object.keys(rows[0]), ...rows.map((row) => Object.values(row))];

export const column = (values) => values.map((value) => [value]);

/** A function's table, as objects keyed by its headers. */
export async function rowsOf(...args) {
  const [headers, ...rows] = await call(...args);
  return rows.map((row) => Object.fromEntries(headers.map((header, j) => [header, row[j]])));
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);
