// What must hold under every copula, as seeded properties.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { call } from "../../support/call.js";
import { FAMILIES, between, column, rowsOf, sum, tableOf, unequalNames } from "./support.js";

const RATE = 0.03;
const TIGHT = "tolerance=1e-4";
const deals = fc.record({ names: unequalNames(2, 7), maturity: between(0.5, 12) });
const holds = (property) => fc.assert(fc.asyncProperty(deals, property), { numRuns: 3, endOnFailure: true });

/** The protection legs of the single names, in closed form, weighted by notional. */
function singleNameLegs(names, maturity) {
  const legs = names.map(({ Hazard, Recovery, Notional }) => {
    const decay = Hazard + RATE;
    return (Notional * (1 - Recovery) * Hazard * -Math.expm1(-decay * maturity)) / decay;
  });
  return sum(legs) / sum(names.map(({ Notional }) => Notional));
}

const isFalling = (values) => values.every((value, k) => k === 0 || value <= values[k - 1] + 0.02);

describe.each(Object.entries(FAMILIES))("under %s", (_, copula) => {
  it("the protection of all ranks is that of the single names", () =>
    holds(async ({ names, maturity }) => {
      const ranks = await rowsOf("BASKET.PRICE", tableOf(names), "all", maturity, RATE, copula, TIGHT);
      expect(sum(ranks.map(({ Protection }) => Protection)) / names.length).toBeCloseTo(
        singleNameLegs(names, maturity),
        7,
      );
      expect(isFalling(ranks.map(({ Probability }) => 1e6 * Probability))).toBe(true);
    }));

  it("the protection of adjacent tranches is that of the single names, and spreads fall with seniority", () =>
    holds(async ({ names, maturity }) => {
      const points = [0, 0.05, 0.2, 0.45, 1];
      const ends = [column(points.slice(0, -1)), column(points.slice(1))];
      const tranches = await rowsOf("CDO.PRICE", tableOf(names), ...ends, maturity, RATE, copula, TIGHT);
      const whole = sum(tranches.map(({ Attach, Detach, Protection }) => (Detach - Attach) * Protection));
      expect(whole).toBeCloseTo(singleNameLegs(names, maturity), 7);
      expect(isFalling(tranches.map(({ Spread }) => Spread))).toBe(true);
    }));

  it("a name's conditional default probability averages to its own", () =>
    holds(async ({ names, maturity }) => {
      const [, defaulted] = await rowsOf("BASKET.PROBABILITY", tableOf(names.slice(0, 1)), maturity, copula);
      expect(defaulted.Exactly).toBeCloseTo(-Math.expm1(-names[0].Hazard * maturity), 8);
      const losses = await rowsOf("CDO.LOSS", tableOf(names), maturity, copula);
      const expected = names.map((name) => name.Notional * (1 - name.Recovery) * -Math.expm1(-name.Hazard * maturity));
      const mean = sum(losses.map(({ Loss, Probability }) => Loss * Probability));
      expect(mean).toBeCloseTo(sum(expected) / sum(names.map(({ Notional }) => Notional)), 7);
      expect(losses.at(-1).Cumulative).toBeCloseTo(1, 7);
    }));

  it("spreads fall with rank, whatever the order of the names", () =>
    holds(async ({ names, maturity }) => {
      const alike = names.map(({ Hazard }) => ({ Hazard }));
      const spreadsOf = async (rows) =>
        (await call("BASKET.SPREAD", tableOf(rows), "all", maturity, RATE, copula)).flat();
      const [spreads, reversed] = [await spreadsOf(alike), await spreadsOf(alike.toReversed())];
      expect(isFalling(spreads)).toBe(true);
      spreads.forEach((spread, k) => expect(reversed[k]).toBeCloseTo(spread, 2));
    }));

  it("the generating function gives what the recursion does", () =>
    holds(async ({ names, maturity }) => {
      const few = tableOf(names.slice(0, 4));
      for (const [name, ...contract] of [
        ["BASKET.SPREAD", "all"],
        ["CDO.TRANCHE", 0.1, 0.35],
      ]) {
        const by = async (method) =>
          (await call(name, few, ...contract, maturity, RATE, copula, `method=${method}`)).flat();
        const [recursion, fourier] = [await by("quadrature"), await by("fft")];
        recursion.forEach((spread, k) => expect(fourier[k]).toBeCloseTo(spread, 2));
      }
    }));

  it("one name returns its own quote", async () => {
    expect((await call("BASKET.SPREAD", 137, 1, 6.3, RATE, copula))[0][0]).toBeCloseTo(137, 2);
  });
});

it("at independence, first to default survives as the product of the survivals", () =>
  holds(async ({ names, maturity }) => {
    for (const copula of [0, "independent", "clayton(theta=0)", "gumbel(theta=1)", "frank(tau=1e-12)"]) {
      const [{ Probability }] = await rowsOf("BASKET.PRICE", tableOf(names), 1, maturity, RATE, copula);
      expect(1 - Probability).toBeCloseTo(Math.exp(-maturity * sum(names.map(({ Hazard }) => Hazard))), 8);
    }
  }));
