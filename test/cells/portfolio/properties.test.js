import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { anyTable, readOrRefuse } from "../arbitrary";
import { meaning, read, sideways } from "./support";

const quote = fc.integer({ min: 2000, max: 99_999 }).map((hundredths) => hundredths / 100);
const name = fc.tuple(quote, quote, fc.integer({ min: 5, max: 80 }), fc.integer({ min: 1, max: 500 }));
const pick = (...values) => fc.constantFrom(...values);

const style = fc.record({
  headers: fc.tuple(
    pick("Name", "TICKER", "Reference Entity", "issuer "),
    pick("1Y", "12M", "1 yr (bp)", "Spread_1Y"),
    pick("5Y", "60 Mo", "5 Years", "CDS 5Y"),
    pick("Recovery", "RR", "Rec. rate", "Recovery (%)"),
    pick("Notional", "EAD", "exposure", "Notional (USD)"),
  ),
  order: fc.shuffledSubarray([0, 1, 2, 3, 4, 5], { minLength: 6 }),
  spread: pick(
    (x) => x,
    String,
    (x) => `${x} bp`,
    (x) => x.toFixed(2).replace(".", ","),
    (basicValue) => ({ basicValue }),
  ),
  recovery: pick(
    (x) => x,
    (x) => x / 100,
    (x) => `${x}%`,
  ),
  blank: pick(null, "", 0),
  gap: fc.nat(8),
  hasTitle: fc.boolean(),
  hasAverage: fc.boolean(),
  hasNote: fc.boolean(),
  hasMargin: fc.boolean(),
  isSideways: fc.boolean(),
});

function restyle(names, style) {
  let table = [
    [...style.headers, "Sector"],
    ...names.map(([a, b, recovery, notional], i) => [
      `N${i}`,
      style.spread(a),
      style.spread(b),
      style.recovery(recovery),
      notional,
      "Retail",
    ]),
  ];
  if (style.hasAverage) table.push(["Average", 1, 2, 0.3, 4, null]);
  table.splice(style.gap + 1, 0, []);
  table = table.map((row) => style.order.map((column) => row[column] ?? null));
  if (style.isSideways) table = sideways(table);
  if (style.hasTitle) table.unshift(["Basket at the close"], []);
  if (style.hasNote) table.push([], ["Source: the desk"]);
  const width = Math.max(...table.map((row) => row.length));
  table = table.map((row) => Array.from({ length: width }, (_, column) => row[column] ?? style.blank));
  return style.hasMargin ? table.map((row) => [style.blank, ...row, style.blank]) : table;
}

describe("the portfolio reader", () => {
  it("gives one portfolio for every mix of ordinary variations", () => {
    fc.assert(
      fc.property(fc.array(name, { minLength: 1, maxLength: 6 }), style, (names, style) => {
        const plain = [["Name", "1Y", "5Y", "Recovery", "Notional"], ...names.map((row, i) => [`N${i}`, ...row])];
        expect(meaning(read(restyle(names, style)))).toEqual(meaning(read(plain)));
      }),
      { numRuns: 1500 },
    );
  });

  it("gives a sound portfolio, or its own error, for any cells", () => {
    let accepted = 0;
    fc.assert(
      fc.property(anyTable, pick(null, "recovery=0.3; quote_coupon=100"), (table, options) => {
        const portfolio = readOrRefuse(() => read(table, options));
        if (!portfolio) return;
        accepted++;
        expect(portfolio.names.length).toBeGreaterThan(0);
        for (const { credit, recovery, notional, defaulted } of portfolio.names) {
          expect(recovery >= 0 && recovery < 1 && notional > 0 && notional < Infinity).toBe(true);
          expect(credit !== undefined || defaulted).toBe(true);
          credit?.points?.forEach(({ months, value }, i) => {
            expect(value >= 0 && value < Infinity).toBe(true);
            if (i > 0) expect(months).toBeGreaterThan(credit.points[i - 1].months);
          });
        }
      }),
      { numRuns: 4000 },
    );
    expect(accepted).toBeGreaterThan(100);
  });
});
