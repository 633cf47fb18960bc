// A clean table is dressed as people keep theirs. It must give the same curves, or an error.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DeskError } from "../../../src/engine/errors";
import { call } from "../../support/call.js";
import { sideways } from "./support";

const pick = (...values) => fc.constantFrom(...values);
const LABELS = ["Aster", "Delta", "DUN", "Energy Recovery"];

const market = fc.record({
  years: fc.subarray([0.5, 1, 2, 3, 5, 7, 10], { minLength: 2 }),
  levels: fc.array(fc.integer({ min: 30, max: 400 }), { minLength: 1, maxLength: LABELS.length }),
  rate: fc.integer({ min: -5, max: 60 }).map((tenths) => tenths / 1000),
});
const spreadAt = (level, year) => level + 4 * year;
const zeroAt = (rate, year) => rate + year / 2000;

/** A header, and a tenor as it is written under it. */
const axis = pick(
  ...["Tenor", "Tenor (years)", "tenor_years", "Maturity", "Term", "T", "Time", "Laufzeit"].map((header) => [
    header,
    (year) => year,
  ]),
  ...["Tenor", "Pillar", "Maturity", null].map((header) => [header, (year) => `${year}Y`]),
  ["Tenor (months)", (year) => 12 * year],
  ["Tenor", (year) => `${12 * year}M`],
);

/** Columns that are no quotes, by their value at a tenor. */
const EXTRAS = {
  "Discount Factor": (year) => Math.exp(-0.03 * year),
  DF: (year) => Math.exp(-0.03 * year),
  Abzinsung: (year) => Math.exp(-0.03 * year),
  "Zero rate (%)": (year) => 3 + year / 10,
  Recovery: () => 40,
  "Risky PV01": (year) => 0.9 * year,
  "Maturity date": (year) => 45730 + Math.round(365 * year),
  Currency: () => "USD",
};

const dress = fc.record({
  axis,
  form: pick("down", "across", "long", "wide"),
  quote: pick(["Spread"], ["spread_bps"], ["CDS Spread"], ["Bid", "Ask"], ["Spread Bid", "Spread Offer"]),
  extras: fc.subarray(Object.keys(EXTRAS), { maxLength: 2 }),
  hasToday: fc.boolean(),
  isReversed: pick(false, false, true),
  hasTitle: fc.boolean(),
  hasNote: fc.boolean(),
  hasDays: pick(false, false, true),
  blank: pick(null, "", 0),
});

function tableOf({ years, levels }, { axis: [corner, write], form, quote, extras, hasToday, isReversed }) {
  const times = [...(hasToday ? [0] : []), ...years];
  if (isReversed) times.reverse();
  const sides = (level, year) => (quote.length === 1 ? [0] : [-2, 2]).map((half) => spreadAt(level, year) + half);
  const more = (year) => extras.map((header) => EXTRAS[header](year));
  const under = (prefix) => (quote.length === 1 ? [prefix] : quote.map((side) => `${prefix} ${side}`));
  if (form === "long") {
    const rows = levels.flatMap((level, i) =>
      times.map((year) => [LABELS[i], write(year), ...sides(level, year), ...more(year)]),
    );
    return [["Name", corner, ...quote, ...extras], ...rows];
  }
  if (form === "wide") {
    const rows = levels.map((level, i) => [LABELS[i], ...times.flatMap((year) => sides(level, year)), ...more(5)]);
    return [["Name", ...times.flatMap((year) => under(`${year}Y`)), ...extras], ...rows];
  }
  const headers = levels.length === 1 ? quote : levels.flatMap((_, i) => under(LABELS[i]));
  const rows = times.map((year) => [write(year), ...levels.flatMap((level) => sides(level, year)), ...more(year)]);
  return [[corner, ...headers, ...extras], ...rows];
}

function finished([headers, ...rows], { form, hasDays, hasTitle, hasNote, blank }) {
  const older = rows.map((row) => ["2025-03-13", ...row.with(-1, 77)]);
  let table = hasDays
    ? [["Date", ...headers], ...older, ...rows.map((row) => ["2025-03-14", ...row])]
    : [headers, ...rows];
  if (form === "across") table = sideways(table);
  table = [
    ...(hasTitle ? [["Quotes at the close"], []] : []),
    ...table,
    ...(hasNote ? [[], ["Source: the desk"]] : []),
  ];
  const width = Math.max(...table.map((row) => row.length));
  return table.map((row) => Array.from({ length: width }, (_, column) => row[column] ?? blank));
}

const rateDress = fc.record({
  axis,
  form: pick("down", "across"),
  kind: pick(
    ["Rate", (zero) => zero],
    ["Zero rate (%)", (zero) => 100 * zero, "rates=percent"],
    ...["Discount Factor", "Discount", "df", "Abzinsung", null].map((header) => [
      header,
      (zero, year) => Math.exp(-zero * year),
    ]),
    [null, (zero, year) => Math.exp(-zero * year), "rates=discount"],
  ),
  hasToday: fc.boolean(),
  hasTitle: fc.boolean(),
  hasNote: fc.boolean(),
  hasDays: pick(false, false, true),
  blank: pick(null, "", 0),
});

const priced = async (portfolio, rate, options) =>
  (await call("CDS.PRICE", portfolio, 4, rate, `columns=Spread, Annuity; ${options}`)).slice(1).flat();

/** The share of the dressed tables that were read. */
async function shareRead(dresses, prices) {
  let [runs, read] = [0, 0];
  const property = fc.asyncProperty(market, dresses, async (quotes, style) => {
    runs++;
    const [clean, dressed] = prices(quotes, style, style.hasDays ? "date=2025-03-14" : "");
    const found = await priced(...dressed).catch((error) => expect(error).toBeInstanceOf(DeskError));
    if (!Array.isArray(found)) return;
    read++;
    expect(found).toEqual((await priced(...clean, "")).map((value) => expect.closeTo(value, 7)));
  });
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 500) });
  return read / runs;
}

describe("a dressed table gives the clean one's prices, or an error", () => {
  it("as a portfolio", async () => {
    const share = await shareRead(dress, (quotes, style, options) => {
      const { years, levels } = quotes;
      const clean = [
        years.map((year) => `${year}Y`),
        ...levels.map((level) => years.map((year) => spreadAt(level, year))),
      ];
      return [
        [clean, 0.03],
        [finished(tableOf(quotes, style), style), 0.03, options],
      ];
    });
    expect(share).toBeGreaterThan(0.6);
  });

  it("as a rate", async () => {
    const share = await shareRead(rateDress, ({ years, rate }, style, options) => {
      const [[corner, write], [header, valueOf, stated = ""]] = [style.axis, style.kind];
      const rows = [...(style.hasToday ? [0] : []), ...years].map((year) => [
        write(year),
        valueOf(zeroAt(rate, year), year),
      ]);
      const clean = years.map((year) => [`${year}Y`, `${100 * zeroAt(rate, year)}%`]);
      return [
        [100, clean],
        [100, finished([[corner, header], ...rows], style), `${options}; ${stated}`],
      ];
    });
    expect(share).toBeGreaterThan(0.5);
  });
});
