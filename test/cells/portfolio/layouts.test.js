import { describe, expect, it } from "vitest";
import { call } from "../../support/call.js";
import { sheet } from "../sheet";
import { meaning, read, sideways } from "./support";

const credits = (table, options) => meaning(read(table, options)).names.map(({ credit }) => credit);
const unlabelled = (table, options) => meaning(read(table, options)).names.map((name) => ({ ...name, label: "" }));

const ONE = "1Y|3Y|5Y; 50|70|90";
const TWO = "Name|1Y|3Y|5Y; Aster|50|70|90; Dune|80|110|150";

// prettier-ignore
const ONE_CURVE = [
  "Tenor (years)|Spread (bps); 1|50; 3|70; 5|90",
  "tenor_months|spread_bps; 12|50; 36|70; 60|90",
  "Time to maturity|CDS; 1|50; 3|70; 5|90",
  "Spread|Maturity; 50|1; 70|3; 90|5",
  "Tenor|Spread; 5|90; 1|50; 3|70",
  "Maturity|Spread|Recovery; 1|50|0.4; 3|70|0.4; 5|90|0.4",
  "Tenor|Spread; 0|0; 1|50; 3|70; 5|90",
  "Tenor|Spread; 0|35; 1|50; 3|70; 5|90",
  "Tenor|Spread; years|%; 1|0.5; 3|0.7; 5|0.9",
  "Tenor|Bid|Ask; 1|48|52; 3|67|73; 5|85|95",
  "|BID|OFFER; 1Y|48|52; 3Y|67|73; 5Y|85|95",
  "Tenor|Bid|Ask|Mid|Change; 1Y|48|54|50|3; 3Y|67|75|70|-1; 5Y|85|99|90|2",
  "Tenor|Years|Maturity date|Par spread|DF; 1Y|1.02|46100|50|0.97; 3Y|3.03|46830|70|0.91; 5Y|5.04|47561|90|0.85",
  "|Maturity|Df|Spread; 0|1|0.97|50; 1|3|0.91|70; 2|5|0.85|90",
  "Country|Tenor|Spread; Ruritania|1Y|50; Ruritania|3Y|70; Ruritania|5Y|90",
  "Pillar|Aster|Zero rate (%); 1Y|50|4.2; 3Y|70|3.9; 5Y|90|3.8",
  "Date|Tenor|Spread; 45730|1Y|50; 45730|3Y|70; 45730|5Y|90",
];

// prettier-ignore
const TWO_CURVES = [
  "Tenor|Aster|Dune|Discount Factor; 1|50|80|0.97; 3|70|110|0.91; 5|90|150|0.85",
  "Name|Aster|Dune|Discount Factor; 1Y|50|80|0.97; 3Y|70|110|0.91; 5Y|90|150|0.85",
  "Tenor|Years|Aster|Dune|OIS; 1Y|1|50|80|4.1; 3Y|3|70|110|3.9; 5Y|5|90|150|3.8",
  "Tenor (years)|Aster|Dune|Recovery; 1|50|80|40; 3|70|110|40; 5|90|150|40",
  "Tenor|Aster|Dune; 0|0|0; 1|50|80; 3|70|110; 5|90|150",
  "Tenor|Aster Bid|Aster Ask|Dune Bid|Dune Ask; 1|48|52|78|82; 3|68|72|108|112; 5|88|92|148|152",
  "|Aster||Dune|; Tenor|Bid|Ask|Bid|Ask; 1|48|52|78|82; 3|68|72|108|112; 5|88|92|148|152",
  "Tenor|Spread_Aster|Spread_Dune; 1|50|80; 3|70|110; 5|90|150",
  "Tenor|Aster|Aster DF|Dune; 1|50|0.97|80; 3|70|0.91|110; 5|90|0.85|150",
  "Name|Tenor (years)|Bid|Ask; Aster|0|0|0; Aster|1|48|52; Aster|3|68|72; Aster|5|88|92; Dune|1|78|82; Dune|3|108|112; Dune|5|148|152",
  "Name|0M|1Y|3Y|5Y; Aster|20|50|70|90; Dune|30|80|110|150",
  "Name|1Y|3Y Bid|3Y Ask|5Y; Aster|50|68|72|90; Dune|80|108|112|150",
  "Name|1Y||3Y||5Y|; |Bid|Ask|Bid|Ask|Bid|Ask; Aster|48|52|68|72|88|92; Dune|78|82|108|112|148|152",
];

const DAYS = "Date|Name|Spread; 2025-03-13|Aster|1; 2025-03-13|Dune|2; 2025-03-14|Aster|80; 2025-03-14|Dune|120";

// prettier-ignore
const TWO_NAMES = [
  ["Name|Bid|Ask; Aster|78|82; Dune|1.1%|1.3%"],
  ["Name|Bid|Ask|Spread; Aster|99.5|0|80; Dune|98|99|120"],
  [DAYS, "date=2025-03-14"],
  [DAYS, "date=last"],
  ["As of|Name|Spread; 45730|Aster|80; |Dune|120; 45731|Aster|5; |Dune|6", "date=45730"],
  ["Date|Aster|Dune; 03/13/2025|70|100; 03/14/2025|80|120", "date=last"],
  ["Date|Aster|Dune; 2025-03-14|80|120"],
  ["Date|Name|Spread; 45729|Aster|80; 45730|Dune|120"],
  ["Name|Spread|Recovery (%)|Hazard; Aster|80|500|0.1; Dune|120|100|0.2", "ignore=recovery, Hazard"],
  ["Name|Aster|Dune; Spread|80|120; Recovery|500|100", "ignore=Recovery"],
  ["Name|Maturity (years)|Spread; Aster|3|80; Dune|5|120"],
];

// prettier-ignore
const RIVALS = [
  ["Tenor|Spread|Ebony; 1|50|60; 5|90|95", /"Spread" makes this one name's curve, but "Ebony" may be another name/],
  ["Tenor|Aster|Abzinsung; 1|50|0.97; 5|90|0.85", /"Abzinsung" may be a name, or a column of discount factors/],
  ["Bucket|Spread; 1|50; 3|70; 5|90", /one name's curve along "Bucket", or a name each/],
  ["Code|Tenor|Spread; x1|1Y|50; x3|3Y|70; x5|5Y|90", /one name's curve along "Tenor", or a name each/],
  ["Maturity|PD; 1.5|0.01; 2.2|0.02; 4.1|0.03", /one name's curve along "Maturity", or a name each/],
  ["Ticker|Tenor|Spread; ASTER CDS 1Y|1Y|50; ASTER CDS 5Y|5Y|90", /tenor of an earlier name/],
  ["Date|Spread; 45729|80; 45730|82", /a history along "Date", or a name each/],
  ["Tenor|Aster||Tenor|Dune; 1|50||2|80; 5|90||7|150", /"Dune" has tenors of its own/],
  ["Tenor|Spread|Recovery; 1|50|0.4; 5|90|0.3", /"Recovery" is 0.4 at one tenor and 0.3 at another/],
  ["Tenor|Spread; 1|50; 3|60; 6|70; 12|80", /may be months or years/],
  ["Maturity|Spread; 2026-06-20|50; 2030-06-20|90", /valuation=/],
  ["Name|1Y|5YY|10Y; Aster|30|80|95", /"5YY" looks like a mistyped tenor/],
  ["Name|Hazard 1Y|Hazard 5T; Aster|0.01|0.02", /"Hazard 5T" looks like a mistyped tenor/],
  ["Tenor|Spread; 1Y|30; 3Y|50; 1OY|80", /"1OY" looks like a mistyped tenor/],
  ["Name|Spread (bp); Aster|80; Dune|0.01", /Dune, Spread \(bp\): found 0.01.*1% typed.*Write 100/],
  ["Name|Spread (%); Aster|0.8; Dune|0.01; Elm|1.2", /Dune, Spread \(%\): found 0.01.*Write 1 /],
  ["Name|Bid|Ask; Aster|0.01|104; Dune|110|130", /Aster, Bid and Ask.*0.01 against 104/],
  ["Name|Spread|Notional; Aster|80|$10m; Dune|120|€10m", /Dune, Notional.*in EUR, where others are in USD/],
  ["Name|Spread|Notional|Ccy; Aster|80|10|USD; Dune|120|10|JPY", /one currency.*Notional \(USD\)/],
  ["Name|Spread|Upfront; Aster|80|; Dune|500|0.2; Elm||0.3", /Dune: it has both an upfront and 500/],
  ["Name|Spread|Defualt Date; Aster|80|45000", /Did you mean Default Date/],
  ["Name|Spread|Default Date|Defaulted; Aster|80|45000|no", /Aster, Default Date.*agree/],
  [DAYS, /several days: add date=/],
  [DAYS, /no row for date=2025-03-17. The last before it is 2025-03-14/, "date=2025-03-17"],
  ["Date|Name|Spread; 45729|Aster|80; 45730|Dune|120", /each row's own date, or that of a history/, "date=last"],
  ["Date|Name|Spread; 45912|Aster|80; 9/13/2025|Aster|82", /swapped day and month/, "date=last"],
];

describe("a portfolio", () => {
  it.each(ONE_CURVE)("is one name's curve in %s", (text) => {
    for (const table of [sheet(text), sideways(sheet(text))]) expect(unlabelled(table)).toEqual(unlabelled(sheet(ONE)));
  });

  it.each(TWO_CURVES)("is two names' curves in %s", (text) => {
    expect(meaning(read(sheet(text)))).toEqual(meaning(read(sheet(TWO))));
  });

  it.each(TWO_NAMES)("is two names in %s, with %s", (text, options) => {
    expect(meaning(read(sheet(text), options))).toEqual(meaning(read(sheet("Name|Spread; Aster|80; Dune|120"))));
  });

  it.each(RIVALS)("is refused for %s", (text, message, options) => {
    expect(() => read(sheet(text), options)).toThrow(message);
  });

  it.each(["DF", "RR", "CS", "Delta", "3M", "Discount Bank", "Energy Recovery", "Spread Networks"])(
    "keeps the company %s beside discount factors",
    (name) => {
      const { names } = read(sheet(`Tenor|Aster|${name}|Discount; 1|50|80|0.97; 5|90|150|0.85`));
      expect(names.map(({ label }) => label)).toEqual(["Aster", name]);
    },
  );

  it.each([
    "Loan ID|Tenor (years)|PD; 101|5|0.01; 102|3|0.02; 103|5|0.03",
    "Tenor (years)|PD|EAD; 1|0.01|10; 3|0.02|20; 5|0.03|15",
    "Bond|Maturity (years)|Spread; a|5|50; b|2|70; c|7|90",
    "No|Spread; 1|50; 2|70; 3|90",
  ])("is a name a row in %s", (text) => expect(read(sheet(text)).names).toHaveLength(3));

  it("reads hazards and survival down the side", () => {
    expect(credits(sheet("Maturity|Hazard; 1|0.01; 5|0.02"))).toEqual(credits(sheet("Hazard 1Y|Hazard 5Y; 0.01|0.02")));
    expect(credits(sheet("Time|Survival; 0|1; 1|0.99; 5|0.9"))).toEqual(credits(sheet("PD 1Y|PD 5Y; 0.01|0.1")));
  });

  it("takes notionals in one currency, however it is shown", () => {
    const table = sheet("Name|Spread|Notional (USD)|Ccy; Aster|80|$10m|EUR; Dune|120|USD 20m|GBP");
    expect(read(table).names.map(({ notional }) => notional)).toEqual([1e7, 2e7]);
  });

  it("gives the argument, the row and the name of a fault", async () => {
    const error = await call("CDS.CURVE", sheet("Name|5Y; Aster|80; Dune|ask me"), 0).catch((thrown) => thrown);
    expect(error).toMatchObject({ argument: "portfolio", row: 2, label: "Dune" });
    await expect(call("CDS.CURVE", 80, sheet("1Y|0.03; 5Y|soon"))).rejects.toMatchObject({
      argument: "rate",
      row: 2,
      label: "5Y",
    });
  });

  it("refuses to ignore a header that no table has", async () => {
    const table = sheet("Name|Spread|Recovery; Aster|80|0.2");
    await expect(call("CDS.CURVE", table, 0, "ignore=Recovry")).rejects.toThrow(/"Recovry". Did you mean Recovery/);
  });
});

describe("under valuation=", () => {
  const spreads = async (text, maturity, options) =>
    (await call("CDS.PRICE", sheet(text), maturity, 0.03, `${options}; columns=Spread`)).slice(1).flat();

  it("a 0M quote counts while its contract is alive", async () => {
    expect(await spreads("0M|1Y; 20|50", "0M", "valuation=2025-04-10")).toEqual([expect.closeTo(20, 6)]);
    expect(await spreads("0M|1Y; 20|50", "1Y", "valuation=2025-07-10")).toEqual([expect.closeTo(50, 6)]);
  });

  it("standard maturities are tenors", async () => {
    const curve = "Maturity|Spread; 2026-06-20|50; 2030-06-20|90";
    expect(await spreads(curve, "1Y", "valuation=2025-04-10")).toEqual([expect.closeTo(50, 6)]);
    await expect(spreads(curve.replace("06-20", "06-11"), "1Y", "valuation=2025-04-10")).rejects.toThrow(/2026-06-11/);
  });

  it("a name has defaulted from its Default Date on, and at any date without it", async () => {
    const table = sheet("Name|Spread|Default Date; Aster|80|2025-01-15; Dune|120|45809; Elm|90|");
    const defaults = async (options) =>
      (await call("CDS.CURVE", table, 0, `${options}; columns=Defaulted`)).slice(1).flat();
    expect(await defaults("valuation=2025-01-15")).toEqual([true, false, false]);
    expect(await defaults("valuation=2025-06-01")).toEqual([true, true, false]);
    expect(await defaults("")).toEqual([true, true, false]);
  });

  it("names may be quoted upfront among spreads", async () => {
    const dated = "valuation=2025-04-10";
    const [, [upfront]] = await call("CDS.PRICE", 1400, "5Y", 0.03, `${dated}; coupon=500; columns=Upfront`);
    const mixed = `Name|1Y|5Y|Upfront|Coupon; Aster|50|90|0|0; Dune|||${upfront}|500`;
    expect(await spreads(mixed, "5Y", dated)).toEqual([expect.closeTo(90, 6), expect.closeTo(1400, 6)]);
  });
});
