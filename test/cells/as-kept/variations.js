// The ways in which people keep a table. Each takes the tidy table, and how many rows of headers it has.
const line = (table, first, rest = null) => table[0].map((_, column) => (column === 0 ? first : rest));
const numbers = (change) => (table) => table.map((row) => row.map((c) => (typeof c === "number" ? change(c) : c)));
const texts = (change) => (table) => table.map((row) => row.map((c) => (typeof c === "string" ? change(c) : c)));
const isSerial = (value) => value > 40_000 && value < 50_000;
const written = (locale) => numbers((x) => (isSerial(x) ? x : x.toLocaleString(locale, { maximumFractionDigits: 9 })));
const dates = (write) => numbers((x) => (isSerial(x) ? write(new Date((x - 25569) * 864e5)) : x));
const transpose = (table) => table[0].map((_, column) => table.map((row) => row[column]));

const margins = (blank) => (table) => {
  const wide = table.map((row) => [blank, ...row, blank, blank]);
  return [line(wide, blank, blank), ...wide, line(wide, blank, blank), line(wide, blank, blank)];
};
const spare = (blank) => (table) => [...table, line(table, blank, blank), line(table, blank, blank)];
const gap = (blank) => (table) => table.toSpliced(-1, 0, line(table, blank, blank));
const title = (blank) => (table) => [
  line(table, "Desk marks, close of business", blank),
  line(table, blank, blank),
  ...table,
];
const note = (blank) => (table) => [...table, line(table, blank, blank), line(table, "Source: our own marks", blank)];

const summary = (label, of) => (table, top) => [
  ...table,
  transpose(table.slice(top)).map((cells, column) =>
    column === 0 ? label : typeof cells[0] === "number" ? cells.reduce((a, b) => a + b) / of(cells) : null,
  ),
];

const UNITS = { "1Y": "bp", "5Y": "bp", Spread: "bp", Rate: "fraction", Volatility: "fraction", Time: "years" };

/** None changes what the table says. */
export const VARIATIONS = {
  "a title": title(null),
  "a title, with blanks as 0": title(0),
  "a dated title": (table) => [line(table, "As of").with(1, "2024-11-19"), line(table, null), ...table],
  "a note": note(null),
  "a note, with blanks as 0": note(0),
  "a total": summary("Total", () => 1),
  "an average": summary("Average", (cells) => cells.length),
  "blank margins": margins(null),
  "margins of empty text": margins(""),
  "margins of 0": margins(0),
  "spare rows": spare(null),
  "spare rows of 0": spare(0),
  "a blank row": gap(null),
  "a row of 0": gap(0),
  "a row of units": (table, top) =>
    top
      ? table.toSpliced(
          top,
          0,
          table[0].map((header) => UNITS[header] ?? null),
        )
      : table,
  "its headers repeated": (table, top) => table.toSpliced(-1, 0, ...table.slice(0, top)),
  "a column of comments": (table, top) => table.map((row, i) => [...row, i < top ? "Comment" : "checked by risk"]),
  "numbered rows": (table, top) => table.map((row, i) => [i < top ? "#" : i - top + 1, ...row]),
  "rows numbered by pandas": (table, top) => table.map((row, i) => [i < top ? null : i - top, ...row]),
  "upper case": texts((text) => text.toUpperCase()),
  "lower case": texts((text) => text.toLowerCase()),
  "stray spaces": texts((text) => ` ${text}\u00a0`),
  "its rows reversed": (table, top) => [...table.slice(0, top), ...table.slice(top).reverse()],
  "its last column first": (table) => table.map((row) => [row.at(-1), ...row.slice(0, -1)]),
  "its side down": transpose,
  "its side down, under a title": (table) => title(null)(transpose(table)),
  "numbers as text": numbers(String),
  "thousands separators": written("en-US"),
  "decimal commas": written("de-DE"),
  "spaces in thousands": written("fr-FR"),
  "fractions as percent text": numbers((x) => (Math.abs(x) < 0.5 ? `${Number((100 * x).toPrecision(12))}%` : x)),
  "formatted numbers": numbers((x) => ({ type: "FormattedNumber", basicValue: x, numberFormat: "0.00" })),
  "tenors spelt out": texts((text) => text.replace(/^(\d+)Y$/, "$1 years").replace(/^(\d+)M$/, "$1 Mo")),
  "ISO dates": dates((date) => date.toISOString().slice(0, 10)),
  "dates day first": dates((date) => date.toLocaleDateString("en-GB", { timeZone: "UTC" })),
  "dates month first": dates((date) => date.toLocaleDateString("en-US", { timeZone: "UTC" })),
};
