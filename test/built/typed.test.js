// The typed functions, against the formulas, which other tests hold to independent values.
import { describe, expect, it } from "vitest";
import * as desk from "../../dist/node/index.js";
import { sheet } from "../cells/sheet";

const { call, DeskError } = desk;
const names = [
  { name: "Alder", spread: { "3Y": 60, "5Y": 80 }, notional: 2 },
  { name: "Birch", spread: { "3Y": 100, "5Y": 120 }, recovery: 0.25 },
  { name: "Cedar", spread: { "3Y": 70, "5Y": 95 } },
];
const TABLE = sheet("Name|3Y|5Y|Recovery|Notional; Alder|60|80|0.4|2; Birch|100|120|0.25|1; Cedar|70|95|0.4|1");
const terms = { names, maturity: "5Y", rate: 0.03, valuation: "2025-02-11" };
const swap = { ...terms, coupon: 100, notional: 1e6 };
const SWAP = "valuation=2025-02-11; coupon=100; notional=1e6";
const copula = { family: "t", rho: 0.3, nu: 4 };
const TRANCHE = [TABLE, 0.1, 0.3, "5Y", 0.03, "t(rho=0.3, nu=4)"];
const BASKET = [TABLE, 2, "5Y", 0.03, 0.3];
const tranche = { attach: 0.1, detach: 0.3, copula };
const basket = { rank: 2, copula: 0.3 };

/** A formula's result by the keys of the typed functions. */
const keyOf = (header) => header.replace(/^[A-Z]+(?![a-z])|^[A-Z]/, (start) => start.toLowerCase());
const records = ([headers, ...rows]) =>
  rows.map((row) => Object.fromEntries(headers.map((one, j) => [keyOf(one), row[j]])));

describe("a typed function", () => {
  it.each([
    ["priceCds", swap, ["CDS.PRICE", TABLE, "5Y", 0.03], "Name, Spread, Upfront, PV"],
    ["priceBasket", { ...swap, ...basket }, ["BASKET.PRICE", ...BASKET], "Spread, Upfront, PV, Error, Method"],
    ["priceTranche", { ...swap, ...tranche }, ["CDO.PRICE", ...TRANCHE], "Spread, Upfront, PV, Error, Method"],
    ["basketRisk", { ...swap, ...basket }, ["BASKET.RISK", ...BASKET], "Name, CS01, HedgeRatio, JumpToDefault"],
    ["trancheRisk", { ...swap, ...tranche }, ["CDO.RISK", ...TRANCHE], "Name, CS01, Recovery01"],
  ])("%s gives its formula's digits", async (name, request, formula, columns) => {
    const expected = records(await call(...formula, SWAP)).map((row) =>
      Object.fromEntries(columns.split(", ").map((header) => [keyOf(header), row[keyOf(header)]])),
    );
    expect([await desk[name](request)].flat()).toMatchObject(expected);
  });

  it.each([
    ["basketGreeks", basket, ["BASKET.GREEKS", ...BASKET]],
    ["trancheGreeks", tranche, ["CDO.GREEKS", ...TRANCHE]],
  ])("%s gives its formula's digits", async (name, contract, formula) => {
    const { CS01, Correlation01, Theta } = Object.fromEntries(await call(...formula, SWAP));
    expect(await desk[name]({ ...swap, ...contract })).toMatchObject({
      cs01: CS01,
      correlation01: Correlation01,
      theta: Theta,
    });
  });

  it("prices notes, a skew and a rainbow", async () => {
    const note = { ...terms, interest: 0.06, issue: "2025-01-15", funding: 40 };
    const options = "valuation=2025-02-11; issue=2025-01-15; funding=40";
    expect([[await desk.priceBasketNote({ ...note, ...basket })]]).toEqual(
      await call("BASKET.CLN", ...BASKET, 0.06, options),
    );
    expect([[await desk.priceTrancheNote({ ...note, ...tranche })]]).toEqual(
      await call("CDO.CLN", ...TRANCHE, 0.06, options),
    );

    const skew = [
      { detach: 0.1, correlation: 0.2 },
      { detach: 0.3, correlation: 0.3 },
    ];
    const { spread } = await desk.priceTranche({ ...terms, ...tranche, copula: { skew } });
    const table = sheet("Detach|Correlation; 0.1|0.2; 0.3|0.3");
    expect([[spread]]).toEqual(await call("CDO.TRANCHE", ...TRANCHE.with(5, table), "valuation=2025-02-11"));

    // With one asset it is a plain call, which Black and Scholes price at 10.4506.
    const option = {
      assets: [{ spot: 100, volatility: 0.2 }],
      rank: "max",
      strike: 100,
      maturity: 1,
      rate: 0.05,
      copula: 0,
    };
    expect((await desk.priceRainbow(option)).price).toBeCloseTo(10.4506, 3);
  });

  it("prices and hedges a book as its trades alone", async () => {
    const trades = [
      { trade: "Sold", type: "tranche", attach: 0.1, detach: 0.3, maturity: "5Y", coupon: 100, notional: -1e6 },
    ];
    const book = { trades, names, rate: 0.03, valuation: terms.valuation, copula };
    const [[{ pv }], exposures] = [await desk.priceBook(book), await desk.bookRisk(book)];
    expect(pv).toBeCloseTo(-(await desk.priceTranche({ ...swap, ...tranche })).pv, 1);
    const alone = await desk.trancheRisk({ ...swap, ...tranche });
    expect(exposures.map(({ cs01 }) => cs01)).toEqual(alone.map(({ cs01 }) => expect.closeTo(-cs01, 1)));
  });

  it.each([
    [{ names: names.with(1, { name: "Birch", spread: -5 }) }, { argument: "names", row: 2, label: "Birch" }],
    [{ names: names.with(0, { sprad: 80 }) }, { argument: "names", row: 1, message: expect.stringMatching(/sprad/) }],
    [{ names: names.with(2, { name: "Cedar", spread: { "3Y": 900, "5Y": 50 } }) }, { label: "Cedar" }],
    [{ detach: 0.05 }, { kind: "bad-input", argument: expect.stringMatching(/tach$/) }],
    [{ rate: undefined }, { argument: "rate" }],
    [{ rate: NaN }, { argument: "rate" }],
    [{ copula: { family: "t", rho: 3, nu: 4 } }, { argument: "copula" }],
    [{ cupon: 100 }, { message: expect.stringMatching(/cupon/) }],
  ])("refuses %j with the fields of its fault", async (change, fault) => {
    const error = await desk.priceTranche({ ...terms, ...tranche, ...change }).catch((error) => error);
    expect(error).toBeInstanceOf(DeskError);
    expect(error).toMatchObject(fault);
  });

  it("stops when its signal is aborted", async () => {
    const endless = { ...terms, ...tranche, method: "montecarlo", paths: 1e9 };
    await expect(desk.priceTranche(endless, AbortSignal.timeout(100))).rejects.toThrow(/abort|cancel/i);
  });
});
