import { describe, expect, it } from "vitest";
import { toRange, transpose } from "../../../src/cells/cell";
import { readTrancheQuotes } from "../../../src/cells/implied/quote-table";
import { readOptions } from "../../../src/cells/options";
import { SELECTION_OPTIONS } from "../../../src/cells/table/selection";

const read = (rows, options) =>
  readTrancheQuotes(toRange(rows), readOptions(toRange(options), SELECTION_OPTIONS)).map(
    ({ attach, detach, coupon, upfront }) =>
      [attach, detach, 1e4 * coupon, upfront].map((value) => Number(value.toPrecision(12))),
  );

const HEADERS = ["Attach", "Detach", "Spread", "Upfront"];
const ROWS = [
  [0, 0.03, 500, 0.3],
  [0.03, 0.07, 100, -0.02],
  [0.07, 0.15, 61.5, 0],
];

// prettier-ignore
const FORMS = {
  "the plain table": [HEADERS, ...ROWS],
  "a table on its side": transpose([HEADERS, ...ROWS]),
  "a title, other columns, blank rows and a note": [
    ["Index tranches"], [],
    ["Name", "Upfront", "Running (bp)", "Delta", "Attachment Point", "Detachment Point"],
    ["Equity", 0.3, 500, 12, null, 0.03], ["Mezzanine", -0.02, 100, 5, 0.03, 0.07], ["Senior", null, 61.5, 1, 0.07, 0.15],
    [], ["Source: a dealer's run"],
  ],
  "percentages under their unit": [
    ["Attach (%)", "Detach (%)", "Spread (bp)", "Upfront (points)"], [0, 3, 500, 30], [3, 7, 100, -2], [7, 15, 61.5, "-"],
  ],
  "units in the cells": [HEADERS, ["0%", "3%", "5%", "30%"], ["3%", "7%", "100bp", "(2)%"], ["7%", "15%", "61.5 bp", "n/a"]],
  "tranches written as text": [
    ["Tranche", "Spread", "Upfront"], ["Equity 0-3%", 500, 0.3], ["3% – 7%", 100, -0.02], ["Senior_7_15", 61.5, null],
  ],
  "a coupon beside the par spread": [
    [...HEADERS, "Coupon"], [0, 0.03, 1400, 0.3, 500], [0.03, 0.07, 55, -0.02, 100], [0.07, 0.15, 61.5, null, 100],
  ],
  "bid, mid and ask": [
    ["Attach", "Detach", "Spread Bid", "Spread Mid", "Spread Ask", "Upfront"],
    ...ROWS.map(([attach, detach, spread, upfront]) => [attach, detach, spread - 1, spread, spread + 1, upfront]),
  ],
  "a bid and an ask": [
    ["Attach", "Detach", "Spread Bid", "Spread Ask", "Upfront Bid", "Upfront Offer"],
    [0, 0.03, 500, 500, 0.29, 0.31], [0.03, 0.07, 100, 100, -0.04, 0], [0.07, 0.15, 60, 63, null, null],
  ],
  "a last tranche with no quote": [HEADERS, ...ROWS, [0.15, 1, "n/a", null]],
};

// prettier-ignore
const REFUSALS = {
  "no headers": [ROWS, /quotes: .*headers: Attach, Detach, Spread/],
  "a misspelt Upfront": [[["Attach", "Detach", "Spread", "Upfrnt"], ...ROWS], /Did you mean Upfront/],
  "points in percent with no unit": [[HEADERS, [0, 3, 500, 0.3]], /row 1, Detach: found 3\. .*\(%\)/],
  "an upfront in points with no unit": [[HEADERS, [0, 0.03, 500, 30]], /Upfront: found 30\. .*\(%\)/],
  "spreads as fractions": [[HEADERS, [0, 0.03, 0.05, 0.3]], /Spread: found 0.05\. .*probably fractions/],
  "an upfront with no coupon": [[HEADERS, [0, 0.03, null, 0.3]], /row 1: found an upfront with no running coupon/],
  "a par spread beside an upfront": [[HEADERS, [0, 0.03, 864.68, 0.1]], /Spread: found 864.68.*Add a Coupon column/],
  "a whole spread that is headed as par": [[HEADERS.with(2, "Par Spread"), [0, 0.03, 865, 0.1]], /Coupon column/],
  "a coupon typed as a percentage": [[[...HEADERS, "Coupon"], [0, 0.03, null, 0.3, 0.05], [0.03, 0.07, null, 0.1, 100]], /Coupon: found 0.05/],
  "a spread typed as a percentage": [[HEADERS, [0.03, 0.07, 0.02, 0], [0.07, 0.15, 61.5, 0]], /row 1, Spread: found 0.02/],
  "a dealer's run in points and spreads": [[["Tranche", "Bid", "Ask"], ["0-3%", 30, 31], ["3-7%", 200, 210]], /0-3%, Bid and Ask.*upfront in points/],
  "points the wrong way round": [[HEADERS, [0.07, 0.03, 100, 0]], /Detach: found 0.03\. .*above the attachment/],
  "a tranche twice": [[HEADERS, ...ROWS, ROWS[1]], /from 3% to 7% is there twice/],
  "a tranche that Excel turned into a date": [[["Tranche", "Spread"], [45358, 100]], /found the tranche 45358/],
  "a tranche that is a date in text": [[["Tranche", "Spread"], ["3/7/2024", 100]], /found the tranche "3\/7\/2024"/],
};

describe("a table of tranche quotes", () => {
  it.each(Object.entries(FORMS))("is read from %s", (_, rows) => expect(read(rows)).toEqual(ROWS));
  it("is one day of several", () => {
    const days = [
      ["Date", ...HEADERS],
      ...ROWS.map((row) => [45729, ...row.with(2, 7)]),
      ...ROWS.map((row) => [45730, ...row]),
    ];
    expect(read(days, "date=2025-03-14")).toEqual(ROWS);
    expect(() => read(days)).toThrow(/there twice.*date=/);
  });
  it.each(Object.entries(REFUSALS))("is refused with %s", (_, [rows, message]) =>
    expect(() => read(rows)).toThrow(message),
  );
});
