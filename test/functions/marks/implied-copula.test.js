import { describe, expect, it } from "vitest";
import { call } from "../../support/call.js";
import { rowsOf } from "../pricing/support.js";
import { DATED, INDEX, value, keyed, near, quotesUnder, headed } from "./support.js";

describe("the implied copula", () => {
  const LUMPY = [
    ["Weight", "Mean", "Sigma"],
    [0.02, -3, 0.6],
    [0.18, -1, 0.9],
    [0.8, 0.3, 1],
  ];
  const fit = (quotes, options) => call("CDO.CALIBRATE", INDEX, headed(quotes), 5, 0.03, "implied", options);

  it.each([
    ["a t copula", "t(rho=0.25, nu=5)"],
    ["near independence", 0.02],
    ["high correlation", 0.9],
    ["three states", LUMPY],
  ])("reprices the quotes of %s, with no arbitrage", async (_, copula) => {
    const cuts = [0, 0.03, 0.07, 0.1, 0.15, 0.3, 1];
    const quotes = await quotesUnder(INDEX, copula, 5, DATED, cuts);
    const mixture = await fit(quotes, DATED);
    const repriced = await quotesUnder(INDEX, mixture, 5, `${DATED}; tolerance=1e-4`, cuts);
    repriced.forEach(([, , spread], k) => expect(Math.abs(spread - quotes[k][2])).toBeLessThan(0.01));
    expect((await rowsOf("CDO.CHECK", INDEX, 5, 0.03, mixture, DATED)).filter(({ Arbitrage }) => Arbitrage)).toEqual(
      [],
    );
  });

  it("moves an off-the-run tranche little and evenly as a quote moves, and gives its risks", async () => {
    const quotes = await quotesUnder(INDEX, "double-t(rho=0.3, nu=4)", 5);
    const mixtures = await Promise.all(
      [0, 1, 2].map((move) => fit(quotes.with(2, quotes[2].with(2, quotes[2][2] + move)))),
    );
    const [a, b, c] = await Promise.all(
      mixtures.map((mixture) => value("CDO.TRANCHE", INDEX, 0.05, 0.11, 5, 0.03, mixture)),
    );
    expect([Math.abs(b - a) < 2, c - b]).toEqual([true, near(b - a, 0.05)]);
    const pv = async (shift) =>
      (
        await rowsOf(
          "CDO.PRICE",
          INDEX.map((row, i) => row.map((cell, j) => (i && j ? cell + shift : cell))),
          0.05,
          0.11,
          5,
          0.03,
          mixtures[0],
          "coupon=100",
        )
      )[0].PV;
    expect((await keyed("CDO.GREEKS", INDEX, 0.05, 0.11, 5, 0.03, mixtures[0], "coupon=100")).CS01).toEqual(
      near((await pv(0.5)) - (await pv(-0.5)), 1e-3),
    );
  });

  it("names the quotes in conflict, and no other", async () => {
    const quotes = await quotesUnder(INDEX, 0.3, 5, "", [0, 0.03, 0.07, 0.1, 0.15]);
    const message = await fit(quotes.with(3, [0.1, 0.15, 1.3 * quotes[2][2]])).catch((error) => error.message);
    expect(message).toMatch(/7% to 10% .* \(row 3\); 10% to 15% .* \(row 4\)/);
    expect(message).not.toMatch(/row 1|left out/);
  });

  it("says to leave out a senior quote that the names contradict, and then fits the rest", async () => {
    const quotes = await quotesUnder(INDEX, 0.3, 5, "", [0, 0.03, 0.07, 0.1, 0.15, 1]);
    await expect(fit(quotes.with(4, [0.15, 1, quotes[4][2] + 15]))).rejects.toThrow(/up to 100% can be left out/);
    const repriced = await quotesUnder(INDEX, await fit(quotes.slice(0, 4)), 5, "", [0, 0.03, 0.07, 0.1, 0.15]);
    repriced.forEach(([, , spread], k) => expect(Math.abs(spread - quotes[k][2])).toBeLessThan(0.01));
  });
});
