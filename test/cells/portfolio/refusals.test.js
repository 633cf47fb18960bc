import { describe, expect, it } from "vitest";
import { CLEAN, headed, HEADERS, named, read, ROWS, sideways, withCell, withColumn, withQuotes } from "./support";

const Spread = [80, 120];

/** Each table could be read in a way that gives a plausible, wrong price. */
const REFUSALS = {
  "a misspelt Recovery": [headed("Name", "1Y", "5Y", "10Y", "Recovry"), /"Recovry".*Did you mean Recovery/],
  "swapped letters in Notional": [withColumn("Notoinal (USD)", 5), /Did you mean Notional/],
  "a header that may be the notional": [withColumn("Size", 5), /"Size".*Notional/],
  "a misspelt only credit column": [named({ Sprad: Spread }), /Did you mean Spread/],
  "a misspelt tenor": [headed("Name", "1Y", "5 Yaers", "10Y", "Recovery"), /"5 Yaers".*tenor/],
  "a tenor with an unknown word": [headed("Name", "1Y", "5Y liquid", "10Y", "Recovery"), /"5Y liquid"/],
  "a bare number among tenors": [headed("Name", "1Y", 5, "10Y", "Recovery"), /header 5 has no unit/],
  "tenors that may be months": [headed("Name", 6, 12, 24, "Recovery"), /6, 12, 24.*no unit/],
  "one tenor twice": [withColumn("60M", 70), /"5Y" and "60M".*Keep one/],
  "a bid with no ask": [named({ "5Y Bid": Spread, "5Y Ask": [85, 0] }), /B, 5Y Bid and 5Y Ask.*120, with no ask/],
  "two kinds of credit column": [withColumn("Hazard", 0.02), /"Hazard" and "1Y".*Keep one kind/],
  "monthly changes beside Spread": [named({ Spread, "1M": [3, 4] }), /"Spread" and "1M"/],
  "a header that is an error": [withColumn({ error: "#REF!" }, 1), /header is the error #REF!/],
  "a unit row against its header": [
    [
      ["Name", "Spread (bp)"],
      [null, "%"],
      ["A", 80],
    ],
    /State one unit/,
  ],
  "a recovery beyond a gap": [CLEAN.map((row) => [...row.slice(0, 4), null, row[4]]), /"Recovery".*Close the gap/],
  "a recovery in a note": [[["Recovery", 0.25], ...named({ Spread })], /note says.*recovery=/],
  "no headers": [
    [
      ["A", 80],
      ["B", 120],
    ],
    /first row has "A", 80.*Name, then Spread/,
  ],
  "headers alone": [[HEADERS], /no rows/],
  "a history": [
    [
      ["Date", "A"],
      [46000, 80],
      [46001, 81],
    ],
    /history.*one date/,
  ],
  "a rate curve": [
    [
      ["tenor(y)", "zero_yield"],
      [1, 4.2],
      [5, 3.9],
    ],
    /"zero_yield", and no quote/,
  ],
  "deal terms under the names": [[...named({ Spread }), [], ["Maturity", 5]], /"Maturity" is among the names/],
  "the company 3M under an unknown header": [
    [
      ["Name", "Quote"],
      ["3M", 50],
      ["B", 60],
    ],
    /"3M" may be a tenor or a name/,
  ],
  "a last row that may be a total or Total": [
    [...CLEAN, ["Total", 20, 45, 70, 0.4]],
    /"Total" may be a summary or a name/,
  ],
  "the index above its names": [[HEADERS, ["Index", 38, 110, 180, 0.4], ...ROWS], /"Index" may be a summary/],
  "a name twice": [withCell(4, 0, " cobalt "), /"cobalt" is there twice, as names 3 and 4/],
  "a name that is an error": [withCell(2, 0, { error: "#N/A" }), /row 2, Name: found the error #N\/A/],
  "a name with no quotes": [[...CLEAN, ["Ebony Ltd"]], /Ebony Ltd: there is no quote from 1Y to 10Y/],
  "a name with no quotes, on its side": [sideways([...CLEAN, ["Ebony", 0, 0, 0, 0.4]]), /Ebony: there is no quote/],
  "a gap among bare spreads": [[80, 0, 120], /row 2, Spread: found 0/],
  "a gap in a table of one column": [["Spread", 80, "#N/A N/A", null, 120], /row 2, Spread: found "#N\/A N\/A"/],
  "a word for a quote": [withCell(4, 2, "call desk"), /Dune, 5Y: found "call desk"/],
  "an error for a quote": [
    withCell(1, 3, { type: "Error", basicValue: "#DIV/0!" }),
    /Aster, 10Y: found the error #DIV\/0!/,
  ],
  "a negative quote": [withCell(1, 1, -12), /Aster, 1Y: found -12/],
  "a lone thousands separator": [withCell(3, 3, "1,036"), /Cobalt, 10Y.*ambiguous.*1036 or 1.0360/],
  "spreads as fractions": [withQuotes(HEADERS, (quote) => quote / 1e4), /basis points/],
  "spreads in percent": [named({ Spread: [0.8, 1.2, 0.95] }), /basis points/],
  "spreads in percent by a note": [[["Our basket today (%)"], ...named({ Spread: [1.8, 2.2] })], /basis points/],
  "fractions under a percent header": [named({ "Spread (%)": [0.008, 0.012] }), /0.012 may mean 1.2% or 0.012%/],
  "probabilities by a note": [
    [["Our default probabilities today"], ...named({ "1Y": [5], "5Y": [30] })],
    /note says.*PD 5Y/,
  ],
  "factors that are not numbered": [
    named({ Spread, "Market Loading": [0.5, 0.4], "Sector Loading": [0.2, 0.3] }),
    /both give Loading/,
  ],
  "a title in percent over a table on its side": [
    [["Spreads (%)"], ...sideways(named({ "5Y": [3.5, 4.2] }))],
    /basis points/,
  ],
  "probabilities of no stated kind": [named({ "Probability 5Y (%)": [5, 9] }), /"Probability 5Y \(%\)" is not known/],
  "notionals with and without a multiple": [named({ Spread, Notional: ["10m", 5] }), /B, Notional: found 5.*alike/],
  "too many headers": [[["Spread", ...new Array(5000).fill("x")], [80]], /limit is 1,000 headers/],
  "a rate curve under the names": [[...named({ Spread }), [], ["1Y", 0.03]], /"1Y" is among the names/],
  "hazards in bp": [named({ Hazard: Spread }), /A, Hazard.*Hazard \(bp\)/],
  "a zero hazard where blanks are zeros": [[...named({ Hazard: [0.02, 0] }), [0, 0]], /B, Hazard: found 0.*'0%/],
  "a PD in percent": [named({ PD: [0.5, 2] }), /B, PD: found 2/],
  "PDs that fall": [named({ "PD 1Y": [0.03], "PD 2Y": [0.02] }), /A, PD 2Y.*below PD 1Y.*cumulative/],
  "survival with no tenor": [named({ Survival: [0.9] }), /Survival 5Y/],
  "upfronts with no coupon": [named({ Upfront: [0.02] }), /Coupon column.*quote_coupon=/],
  "upfronts in points": [named({ Upfront: [3.5], Coupon: [500] }), /A, Upfront.*Upfront \(%\)/],
  "upfronts by tenor": [named({ "Upfront 5Y": [0.02], Coupon: [500] }), /call's maturity/],
  "a coupon as a fraction": [named({ Upfront: [0.02], Coupon: [0.05] }), /A, Coupon.*basis points/],
  "a blank recovery": [withCell(3, 4, null), /Cobalt, Recovery: found a blank.*recovery=/],
  "a zero recovery": [withCell(3, 4, 0), /Cobalt, Recovery: found 0.*'0%/],
  "recoveries in two units": [withCell(3, 4, 40), /Cobalt, Recovery: found 40, but Aster has 0.4/],
  "coupons headed Recovery": [named({ Spread, Recovery: [500, 100] }), /A, Recovery: found 500.*coupon/],
  "an LGD against its recovery": [withColumn("LGD", 0.6), /Brühl, LGD/],
  "a blank notional": [withColumn("Notional", 10, 0), /Brühl, Notional: found 0/],
  "a short position": [withColumn("Notional", "(10)"), /Aster, Notional.*above 0/],
  "weights against the notionals": [named({ Spread, Notional: [1, 1], Weight: [0.3, 0.7] }), /B, Weight.*proportion/],
  "a loading in percent": [withColumn("Loading", 55), /Aster, Loading: found 55/],
  "loadings that explain too much": [named({ Spread, "Loading 1": [0.8, 0.1], "Loading 2": [0.8, 0.1] }), /A: .*1.28/],
  "a date under Defaulted": [withColumn("Defaulted", 46000), /Aster, Defaulted.*TRUE/],
  "a row for each quote, with no names": [
    [
      ["Country", "Tenor", "Spread"],
      ["A", "1Y", 50],
      ["A", "5Y", 80],
      ["B", "5Y", 90],
    ],
    /Add a Name/,
  ],
  "a history of curves": [
    [
      ["Name", "Tenor", "Spread"],
      ["A", "1Y", 50],
      ["A", "5Y", 80],
      ["A", "1Y", 52],
    ],
    /A, Tenor.*twice/,
  ],
  "a name's tenor twice": [
    [
      ["Name", "Tenor", "Spread"],
      ["A", "5Y", 50],
      ["A", "5Y", 80],
    ],
    /"A" is there twice/,
  ],
};

describe("a portfolio", () => {
  it.each(Object.keys(REFUSALS))("is refused for %s", (fault) => {
    const [table, message] = REFUSALS[fault];
    expect(() => read(table)).toThrow(message);
  });

  it.each([
    ["recovery=40", /option recovery: found "40".*0.4 or 40%/],
    ["quote_coupon=0.05", /option quote_coupon.*basis points/],
  ])("is refused for the option %s", (options, message) => {
    expect(() => read(CLEAN, options)).toThrow(message);
  });

  it("is refused past its limit, which totals and blank rows do not count towards", () => {
    const pool = (size) => [["Name", "Spread"], ...Array.from({ length: size }, (_, i) => [`N${i}`, 100])];
    expect(read([...pool(2000), [], ["Total"]]).names).toHaveLength(2000);
    expect(read(pool(2001), null, 20_000).names).toHaveLength(2001);
    expect(() => read(pool(2001))).toThrow(/2,001 rows, and the limit is 2,000/);
    expect(() => read(pool(50_000))).toThrow(/50,000 rows, and the limit is 2,000/);
    expect(() => read(new Array(2001).fill(100))).toThrow(/2,001 names, and the limit is 2,000/);
  });
});
