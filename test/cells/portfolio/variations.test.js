import { describe, expect, it } from "vitest";
import { CLEAN, headed, HEADERS, meaning, read, ROWS, sideways, withColumn, withQuotes } from "./support";

const blank = (cell) => HEADERS.map(() => cell);
const comma = (number) => String(number).replace(".", ",");
const inPercent = (headers) => withQuotes(headers, (quote) => quote / 100);
const longForm = (tenors, header = "Tenor") => [
  ["Name", header, "Spread", "Recovery"],
  ...ROWS.flatMap((row) => tenors.map((tenor, i) => [row[0], tenor, row[i + 1], row[4]])),
];

const VARIATIONS = {
  "synonyms in any case": headed(" ticker", "1 Yr", "5 yr ", "10 YEARS", "REC. RATE"),
  "headers joined by underscores": headed("reference_entity", "Spread_1Y", "Spread_5Y", "Spread_10Y", "recovery_rate"),
  "headers run together": headed("ShortName", "Spread1y", "Spread5y", "Spread10y", "RealRecovery"),
  "headers with neutral words": headed("Company Name", "1Y CDS", "5-Year Mid", "Par spread 10Y", "Assumed recovery"),
  "tenors with the unit first": headed("Name", "Y1", "Year 5", "Yr10", "RR"),
  "tenors in months with units": headed("Issuer", "12M (bp)", "60 Mo, bps", "120M [basis points]", "Recovery (%)"),
  "tenors as bare years": headed("Name", 1, 5, 10, "Recovery"),
  "headers with line breaks and a byte-order mark": headed(
    "\ufeffName",
    "1Y\n(bp)",
    "5\u00a0Y",
    "10Y*",
    "Recovery\nrate",
  ),
  "columns in another order": CLEAN.map(([name, a, b, c, recovery]) => [recovery, c, a, name, b]),
  "spreads in percent by their headers": inPercent(["Name", "1Y (%)", "5Y %", "10Y pct", "Recovery"]),
  "spreads in fractions by their headers": withQuotes(
    ["Name", "1Y (decimal)", "5Y (fraction)", "10Y (fraction)", "Recovery"],
    (quote) => quote / 1e4,
  ),
  "a row of units": [HEADERS, [null, "%", "(%)", "in %", "-"], ...inPercent(HEADERS).slice(1)],
  "a unit above the tenors": [[null, "Spread (%)", null, null, null], ...inPercent(HEADERS)],
  "a title that states the unit": [["CDS spreads in %"], [], ...inPercent(HEADERS)],
  "headers in two rows": [["Name", "Spread", null, null, "Recovery"], [null, "1Y", "5Y", "10Y", null], ...ROWS],
  "titles and deal terms above": [["5Y CDS spreads"], ["As of", 46000], ["Tenor", "5Y"], ["Rate", 0.03], [], ...CLEAN],
  "notes over the tenors": [["Basket", null, "Trade date", "Source: the desk"], ...CLEAN],
  "changes under their own group": [[null, "Spread", null, null, null, "Change (bp)"], ...withColumn("6M", 3)],
  "a blank margin": [[], ...CLEAN.map((row) => [null, ...row])],
  "blank rows as nulls": [HEADERS, blank(null), ...ROWS.slice(0, 2), blank(null), ...ROWS.slice(2), blank(null)],
  "blank rows as zeros": [blank(0), ...CLEAN, blank(0), blank(0)].map((row) => [0, ...row, 0]),
  "blank rows as empty text": [...CLEAN, blank(""), blank(" ")],
  "a vendor's formula filled down": [...CLEAN, [null, "#N/A N/A", "#N/A N/A", "#N/A N/A", "#N/A N/A"]],
  "notes below": [...CLEAN, ["Source: the desk"], ["* indicative"], [], ["Mid quotes"], ["As of", 46000]],
  "a rule under the headers": [HEADERS, blank("---"), ...ROWS],
  "headers repeated": [HEADERS, ...ROWS.slice(0, 2), HEADERS, ...ROWS.slice(2)],
  "a total": [...CLEAN, ["Total", 161.8, 463.5, 748.1, 1.4]],
  "a total with no quotes": [...CLEAN, ["TOTAL"]],
  "a total of something else": [...CLEAN, ["Total", null, 117, null, null]],
  "a total at the top": [HEADERS, ["Total", 161.8, 463.5, 748.1, null], ...ROWS],
  "a total with no label": [...CLEAN, [null, 161.8, 463.5, 748.1, null]],
  subtotals: [
    HEADERS,
    ...ROWS.slice(0, 2),
    ["Total", 56.3, 178.5, 312.1],
    ...ROWS.slice(2),
    ["Total", 105.5, 285, 436],
  ],
  "statistics below": [
    ...CLEAN,
    [],
    ["Average", 40.5, 115.9, 187, 0.35],
    ["Max", 58.3, 151.3, 230.4],
    ["Weighted avg.", 1, 2, 3],
  ],
  "numbers as text": withQuotes(HEADERS, (quote) => ` ${quote} bps`),
  "percentages as text": withQuotes(HEADERS, (quote) => `${(quote / 100).toFixed(4)}%`),
  "decimal commas": CLEAN.map((row) => row.map((cell) => (typeof cell === "number" ? comma(cell) : cell))),
  "formatted numbers": withQuotes(HEADERS, (basicValue) => ({
    type: "FormattedNumber",
    basicValue,
    numberFormat: "0.0",
  })),
  "recoveries in percent": [HEADERS, ...ROWS.map((row) => [...row.slice(0, 4), row[4] * 100])],
  "loss given default": [[...HEADERS.slice(0, 4), "LGD"], ...ROWS.map((row) => [...row.slice(0, 4), 1 - row[4]])],
  "LGD beside a recovery that agrees": withColumn("LGD", 60, 75, 60, 65),
  "a tenor that no name quotes": withColumn("3Y", null, 0, "n/a", "#N/A N/A"),
  "a Spread beside the tenors": withColumn("Spread", 500),
  "a bid beside a tenor": withColumn("5Y Bid", 80),
  "a header that only contains Recovery": withColumn("Notional Recovery Rate", 2e6, 3e6),
  "a second kind of label": withColumn("Ticker", "X"),
  "names with no header": [[null, ...HEADERS.slice(1)], ...ROWS],
  "another table to the right": CLEAN.map((row, i) => [...row, null, ...(i === 0 ? ["7Y", "Hazard"] : [999, 0.5])]),
  "a gap after the names": CLEAN.map(([name, ...rest]) => [name, null, ...rest]),
  "names across the top": sideways(CLEAN),
  "names across the top, under a title": [["Basket spreads"], [], ...sideways(CLEAN)],
  "names across the top, with a blank corner": sideways([[null, ...HEADERS.slice(1)], ...ROWS]),
  "names across the top, with a blank row": sideways(CLEAN.map((row) => [...row.slice(0, 2), null, ...row.slice(2)])),
  "names across the top, with a title and a blank corner": [
    ["CDS spreads"],
    ...sideways([[null, ...HEADERS.slice(1)], ...ROWS]),
  ],
  "a recovery on default": headed("Name", "1Y", "5Y", "10Y", "Recovery on default"),
  "a remark in a header's brackets": headed("Name", "1Y", "5Y", "10Y", "Recovery (source: desk)"),
  "tenors down the side": sideways(headed("Tenor", "1Y", "5Y", "10Y", "Recovery")),
  "years down the side": sideways(headed("tenor(y)", 1, 5, 10, "Recovery")),
  "months down the side": sideways(headed("Months", 12, 60, 120, "Recovery")),
  "a row for each quote": longForm(["1Y", "5Y", "10Y"]),
  "a row for each quote, by years": longForm([1, 5, 10], "Maturity"),
};

const UNRELATED = [
  "Sector",
  "Rating",
  "Date",
  "Maturity",
  "Spread Duration",
  "1M Change",
  "1W",
  "Recovery Date",
  "Risk Weight",
  "Running Spread",
  "Notional Currency",
  "Trading",
  "Price",
  "CS01",
  "Default Correlation",
  "Default Rate",
];

describe("a portfolio", () => {
  const expected = meaning(read(CLEAN));

  it("is read as its names, their spreads as fractions by tenor, and their recoveries", () => {
    expect(expected.labelled).toBe(true);
    expect(expected.names.map(({ label }) => label)).toEqual(["Aster", "Brühl", "Cobalt", "Dune"]);
    expect(expected.names[1]).toEqual({
      label: "Brühl",
      credit: {
        kind: "spread",
        points: [
          [12, 0.00248],
          [60, 0.00961],
          [120, 0.01719],
        ],
      },
      recovery: 0.25,
      notional: 1,
      defaulted: false,
    });
  });

  it.each(Object.keys(VARIATIONS))("is the same with %s", (variation) => {
    expect(meaning(read(VARIATIONS[variation]))).toEqual(expected);
  });

  it.each(UNRELATED)("ignores a column headed %s", (header) => {
    expect(meaning(read(withColumn(header, 7, 2, 3, 5)))).toEqual(expected);
  });

  it.each(["3M", "Total", "RR", "PD", "MAX", "Total SA", "Sumitomo"])("may hold a company called %s", (name) => {
    for (const row of [1, 2]) {
      const table = CLEAN.map((cells, i) => (i === row ? [name, ...cells.slice(1)] : cells));
      for (const form of [table, sideways(table)]) {
        expect(meaning(read(form)).names).toEqual(
          expected.names.with(row - 1, { ...expected.names[row - 1], label: name }),
        );
      }
    }
  });
});
