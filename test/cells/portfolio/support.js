import { toRange } from "../../../src/cells/cell";
import { readOptions } from "../../../src/cells/options";
import { PORTFOLIO_OPTIONS, readPortfolio } from "../../../src/cells/portfolio/read";

export const HEADERS = ["Name", "1Y", "5Y", "10Y", "Recovery"];
export const ROWS = [
  ["Aster", 31.5, 82.4, 140.2, 0.4],
  ["Brühl", 24.8, 96.1, 171.9, 0.25],
  ["Cobalt", 58.3, 133.7, 205.6, 0.4],
  ["Dune", 47.2, 151.3, 230.4, 0.35],
];
export const CLEAN = [HEADERS, ...ROWS];

export const read = (table, options, limit) =>
  readPortfolio(toRange(table), readOptions(toRange(options), PORTFOLIO_OPTIONS), limit);

/** What pricing depends on, to twelve digits, without the headers' spelling. */
export function meaning({ names, labelled, loadings }) {
  const tidy = (key, value) => {
    if (key === "points") return value.map(({ months, value }) => [months ?? null, value]);
    return typeof value === "number" ? Number(value.toPrecision(12)) : value;
  };
  return JSON.parse(JSON.stringify({ names, labelled, loadings }, tidy));
}

export const sideways = (table) => table[0].map((_, column) => table.map((row) => row[column]));
export const headed = (...headers) => [headers, ...ROWS];
export const withCell = (row, column, cell) =>
  CLEAN.map((cells, i) => cells.map((old, j) => (i === row && j === column ? cell : old)));
export const withColumn = (header, ...cells) =>
  CLEAN.map((row, i) => [...row, i === 0 ? header : cells[(i - 1) % cells.length]]);
export const withQuotes = (headers, change) => [
  headers,
  ...ROWS.map(([name, a, b, c, recovery]) => [name, change(a), change(b), change(c), recovery]),
];

/** A table with names A, B, … and the given columns. */
export function named(columns) {
  const size = Object.values(columns)[0].length;
  const names = Array.from({ length: size }, (_, i) => String.fromCharCode(65 + i));
  return sideways(Object.entries({ Name: names, ...columns }).map(([header, cells]) => [header, ...cells]));
}
