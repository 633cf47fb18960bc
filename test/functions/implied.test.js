// Quotes are made by the pricing functions at known parameters, which the solvers must find again.
import { describe, expect, it } from "vitest";
import { call } from "../support/call";

const ramp = (names) => Array.from({ length: names }, (_, i) => 0.004 + (0.026 * i) / (names - 1));
const hazards = (names) => [["Hazard"], ...ramp(names).map((hazard) => [hazard])];
const [POOL, FIVE] = [hazards(40), hazards(5)];
const [ATTACH, DETACH] = [
  [0, 0.03, 0.07, 0.15],
  [0.03, 0.07, 0.15, 0.3],
];
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

const mezzanine = async (copula) =>
  (await call("CDO.TRANCHE", POOL, 0.06, 0.09, 5, 0.03, copula, "tolerance=1e-7"))[0][0];
const impliedBy = async (quote) => (await call("CDO.IMPLIED", POOL, 0.06, 0.09, 5, 0.03, "gaussian", quote))[0];

/** The equity tranche by its upfront at 500 bp, and the others by their spreads. */
async function quotesUnder(copula, { pool = POOL, attach = ATTACH, detach = DETACH, options = "" } = {}) {
  const [, ...rows] = await call("CDO.PRICE", pool, attach, detach, 5, 0.03, copula, `coupon=500; ${options}`);
  const quoteOf = ([from, to, spread, upfront], k) => (k === 0 ? [from, to, 500, upfront] : [from, to, spread, 0]);
  return [["Attach", "Detach", "Spread", "Upfront"], ...rows.map(quoteOf)];
}

describe("BASKET.IMPLIED", () => {
  it.each([
    ["gaussian", "gaussian(rho=0.35)", 0.35],
    ["gaussian", "independent", 0],
    ["gaussian", "comonotone", 1],
    ["t(nu=4)", "t(rho=0.2, nu=4)", 0.2],
    ["t(rho=0.2)", "t(rho=0.2, nu=6)", 6],
    ["clayton", "clayton(theta=0.8)", 0.8],
    ["gumbel(survival=TRUE)", "gumbel(theta=1.4, survival=TRUE)", 1.4],
    ["frank", "frank(theta=5)", 5],
    ["double-t(nu=5)", "double-t(rho=0.4, nu=5)", 0.4],
    ["stochastic(rho1=0.8, rho2=0.1)", "stochastic(rho1=0.8, rho2=0.1, p=0.3)", 0.3],
  ])("completes %s from the spread under %s", async (family, copula, parameter) => {
    const [[spread]] = await call("BASKET.SPREAD", FIVE, 1, 5, 0.03, copula);
    expect(await call("BASKET.IMPLIED", FIVE, 1, 5, 0.03, family, spread)).toEqual([near([parameter], 3)]);
  });

  it("finds a negative correlation between two names", async () => {
    const [[spread]] = await call("BASKET.SPREAD", hazards(2), 2, 5, 0.03, -0.3);
    expect(await call("BASKET.IMPLIED", hazards(2), 2, 5, 0.03, "gaussian", spread)).toEqual([near([-0.3], 4)]);
  });

  it.each([
    ["clayton", "clayton(theta=8)", [0.001, 0.01, 0.1], /every theta from [\d.]+ to 10000 gives/],
    ["gumbel", "gumbel(theta=60)", [0.002, 0.08], /every theta from [\d.]+ to 10000 gives/],
    ["gaussian", 0.97, [0.002, 0.08], /every rho from 0.8\d+ to 1 gives/],
    ["frank", "frank(theta=3)", [0.02], /every theta from 0 to 10000 gives/],
  ])("implies no %s from the spread under %s, where the price has levelled off", async (family, copula, own, words) => {
    const names = [["Hazard"], ...own.map((hazard) => [hazard])];
    const [[spread]] = await call("BASKET.SPREAD", names, 1, 5, 0.03, copula);
    await expect(call("BASKET.IMPLIED", names, 1, 5, 0.03, family, spread)).rejects.toThrow(words);
  });

  it("tells more values apart at a tighter tolerance", async () => {
    const [[spread]] = await call("BASKET.SPREAD", hazards(2), 1, 5, 0.03, "clayton(theta=6)", "tolerance=1e-7");
    const implied = (options) => call("BASKET.IMPLIED", hazards(2), 1, 5, 0.03, "clayton", spread, options);
    await expect(implied("")).rejects.toThrow(/every theta/);
    expect(await implied("tolerance=1e-7")).toEqual([near([6], 2)]);
  });

  it("takes an upfront with coupon=, and a running spread with upfront=", async () => {
    const [, [upfront]] = await call("BASKET.PRICE", FIVE, 1, 5, 0.03, 0.3, "coupon=100; columns=Upfront");
    const implied = (quote, options) => call("BASKET.IMPLIED", FIVE, 1, 5, 0.03, "gaussian", quote, options);
    expect(await implied(upfront, "coupon=100")).toEqual([near([0.3], 5)]);
    expect(await implied(100, `upfront=${upfront}`)).toEqual([near([0.3], 5)]);
  });

  it.each([
    ["t", 300, /rho and nu are left out.*t\(nu=4\)/],
    [0.3, 300, /every parameter is given.*Leave out rho/],
    ["independent", 300, /no parameter to imply/],
    ["gaussian", -5, /quote: found -5/],
    ["gaussian", [300, 200], /quote: found 2 for 1 contract/],
  ])("refuses the copula %s with the quote %s", async (copula, quote, message) => {
    await expect(call("BASKET.IMPLIED", FIVE, 1, 5, 0.03, copula, quote)).rejects.toThrow(message);
  });
});

describe("CDO.IMPLIED", () => {
  it("gives both correlations of a mezzanine, each of which reprices it", async () => {
    const quote = await mezzanine(0.1);
    const solutions = await impliedBy(quote);
    expect(solutions).toEqual([expect.closeTo(0.1, 6), expect.any(Number)]);
    expect(solutions[1]).toBeGreaterThan(0.3);
    expect(await mezzanine(solutions[1])).toBeCloseTo(quote, 4);
  });

  it("implies nothing from the whole portfolio, whose price no copula moves", async () => {
    const [[spread]] = await call("CDO.TRANCHE", POOL, 0, 1, 5, 0.03, 0.3);
    await expect(call("CDO.IMPLIED", POOL, 0, 1, 5, 0.03, "clayton", spread + 1e-4)).rejects.toThrow(/every theta/);
  });

  it("finds a pair just under the highest spread, and states that spread for a quote above it", async () => {
    let [low, high] = [0.1, 0.7];
    while (high - low > 1e-4) {
      const middle = (low + high) / 2;
      if ((await mezzanine(middle + 2e-5)) > (await mezzanine(middle - 2e-5))) low = middle;
      else high = middle;
    }
    expect(await impliedBy(await mezzanine(low - 0.001))).toEqual(near([low - 0.001, low + 0.001], 3.3));
    const highest = await mezzanine(low);
    const message = await impliedBy(highest + 0.05).catch((error) => error.message);
    expect(Number(/attainable range is [\d.]+ bp to ([\d.]+) bp/.exec(message)[1])).toBeCloseTo(highest, 2);
  });

  it("gives a row for each tranche in a column, and a column for each in a row", async () => {
    const [attach, detach] = [
      [0, 0.06],
      [0.03, 0.09],
    ];
    const quotes = (await call("CDO.TRANCHE", POOL, attach, detach, 5, 0.03, 0.1)).flat();
    const [rho, other] = [expect.closeTo(0.1, 5), expect.any(Number)];
    expect(await call("CDO.IMPLIED", POOL, attach, detach, 5, 0.03, "gaussian", quotes)).toEqual([
      [rho, ""],
      [rho, other],
    ]);
    expect(await call("CDO.IMPLIED", POOL, [attach], [detach], 5, 0.03, "gaussian", quotes)).toEqual([
      [rho, rho],
      ["", other],
    ]);
  });

  it("implies nothing from the whole portfolio, whose price no copula moves", async () => {
    const [[spread]] = await call("CDO.TRANCHE", POOL, 0, 1, 5, 0.03, 0.3);
    await expect(call("CDO.IMPLIED", POOL, 0, 1, 5, 0.03, "gaussian", spread)).rejects.toThrow(/every rho from 0 to 1/);
  });
});

describe("CDO.BASECORR", () => {
  const SKEW = [0.15, 0.3, 0.45, 0.7];
  const curveOf = (detachments, correlations) => [
    ["Detach", "Correlation"],
    ...detachments.map((point, k) => [point, correlations[k]]),
  ];
  const CURVE = curveOf(DETACH, SKEW);
  const unequal = [["Hazard", "Notional"], ...ramp(40).map((hazard, i) => [hazard, 10 + 5 * Math.sin(i)])];

  it.each([
    ["equal names", {}, 5],
    ["dates and an index", { options: "valuation=2024-03-20; index=90" }, 5],
    ["stochastic recovery", { options: "recovery_levels=0.1 0.7; recovery_weights=0.5 0.5" }, 5],
    ["losses with no common unit", { pool: unequal }, 3],
    ["quotes of base tranches", { attach: [0, 0, 0, 0] }, 5],
  ])("finds the curve again with %s", async (_, deal, digits) => {
    const quotes = await quotesUnder(CURVE, deal);
    const found = await call("CDO.BASECORR", deal.pool ?? POOL, quotes, 5, 0.03, deal.options);
    expect(found).toEqual(curveOf(DETACH, near(SKEW, digits)));
  });

  it("takes rows in any order, and has no point where no loss can reach", async () => {
    const [headers, ...rows] = await quotesUnder(CURVE);
    const quotes = [headers, [0.6, 1, 1, 0], [0.3, 0.6, 20, 0], ...rows.reverse()];
    expect(await call("CDO.BASECORR", POOL, quotes, 5, 0.03)).toEqual(curveOf(DETACH, near(SKEW, 5)));
  });

  it("starts above the tranches that defaults have wiped out", async () => {
    const pool = [["Hazard", "Defaulted"], ...ramp(40).map((hazard, i) => [hazard, i < 3])];
    const quotes = await quotesUnder(CURVE, { pool, attach: ATTACH.slice(1), detach: DETACH.slice(1) });
    expect(await call("CDO.BASECORR", pool, quotes, 5, 0.03)).toEqual(curveOf(DETACH.slice(1), near(SKEW.slice(1), 5)));
    await expect(call("CDO.BASECORR", pool, [...quotes, [0, 0.03, 500, 0.9]], 5, 0.03)).rejects.toThrow(
      /0% to 3% is already wiped out/,
    );
  });

  it("names the tranche that has a gap below it, or a quote out of reach", async () => {
    const quotes = await quotesUnder(CURVE);
    const solve = (table) => call("CDO.BASECORR", POOL, table, 5, 0.03);
    await expect(solve(quotes.toSpliced(2, 1))).rejects.toThrow(/7% to 15% attaches where no other detaches/);
    const [[most]] = await call("CDO.TRANCHE", POOL, 0.03, 0.07, 5, 0.03, curveOf([0.03, 0.07], [0.15, "0%"]));
    await expect(solve(quotes.with(2, [0.03, 0.07, 5000, 0]))).rejects.toThrow(
      new RegExp(`3% to 7% a spread of 5000 bp. The attainable range is 0 bp to ${Math.floor(most)}\\.`),
    );
  });
});

describe("CDO.CALIBRATE", () => {
  const calibrate = (quotes, family) => call("CDO.CALIBRATE", POOL, quotes, 5, 0.03, family);

  it.each([
    ["gaussian", { rho: 0.8 }],
    ["clayton", { theta: 0.3 }],
    ["double-t", { rho: 0.25, nu: 3.5 }],
    ["stochastic", { rho1: 0.7, rho2: 0.1, p: 0.35 }],
  ])("finds the parameters of %s again", async (family, parameters) => {
    const quotes = await quotesUnder([["Family", family], ...Object.entries(parameters)]);
    const found = Object.fromEntries(await calibrate(quotes, family));
    for (const [key, value] of Object.entries(parameters)) expect(found[key]).toBeCloseTo(value, 3);
    expect(found.Misfit).toBeLessThan(1e-5);
  });

  it("gives a list that prices, at the least root mean square of relative errors", async () => {
    const quotes = await quotesUnder("stochastic(rho1=0.9, rho2=0.1, p=0.3)");
    async function misfitOf(copula) {
      const [, ...rows] = await call("CDO.PRICE", POOL, ATTACH, DETACH, 5, 0.03, copula, "columns=Spread, Annuity");
      const errors = rows.map(
        ([spread, annuity], k) => spread / (quotes[k + 1][2] + (1e4 * quotes[k + 1][3]) / annuity) - 1,
      );
      return Math.hypot(...errors) / Math.sqrt(errors.length);
    }
    const list = await calibrate(quotes, "gaussian");
    const { rho, Misfit } = Object.fromEntries(list);
    expect(await misfitOf(list)).toBeCloseTo(Misfit, 5);
    for (const other of [rho - 1e-3, rho + 1e-3, 0.05, 0.6, 0.9]) expect(await misfitOf(other)).toBeGreaterThan(Misfit);
    expect(Object.fromEntries(await calibrate(quotes, list)).Misfit).toBeCloseTo(Misfit, 6);
  });

  it("refuses fewer quotes than parameters", async () => {
    const quotes = [...(await quotesUnder(0.3)).slice(0, 2), [0, 1, 100, 0]];
    await expect(calibrate(quotes, "t")).rejects.toThrow(/found 1 that depends on the copula, too few to fit rho, nu/);
  });
});
