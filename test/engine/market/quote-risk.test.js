import { describe, expect, it } from "vitest";
import { tenorEnd } from "../../../src/engine/market/convention";
import { discountFactor } from "../../../src/engine/market/curve";
import { quoteRisks } from "../../../src/engine/market/quote-risk";
import * as scenarios from "../../../src/engine/market/scenarios";
import { SingleName } from "../../../src/engine/market/single-name";
import {
  byUpfront,
  context,
  CONVENTIONS,
  FORWARDS,
  isda,
  named,
  obligorsOf,
  scheduleOf,
  underlyingOf,
} from "./support";

const NAMES = [
  named("spread", { 1: 0.004, 3: 0.007, 5: 0.011, 10: 0.014 }, { notional: 2 }),
  named("spread", { 0.5: 0.12, 1: 0.175, 2: 0.245, 3: 0.28 }, { recovery: 0.6 }),
  named("spread", 0.02, { recovery: 0.25 }),
  named("hazard", 0.03),
  named("hazard", { 2: 0.01, 7: 0.9 }),
  named("probability", { 1: 0.02, 5: 0.15 }),
  byUpfront(0.2, 0.05),
];
const DEFAULTED = { ...named("spread", 0, { defaulted: true }), credit: undefined };
const INDICES = [
  ["without", undefined],
  ["with", { kind: "quote", spread: 0.05, coupon: 0.01 }],
];

/** A made-up price whose hazard slopes are known, and which takes no recovery but through the hazards. */
const slopeOf = (name, piece) => 1 + Math.sin(3 * name + piece);
const price = (quotes) =>
  obligorsOf(quotes)
    .flatMap(({ hazard }, name) => hazard.rates.map((rate, piece) => rate * slopeOf(name, piece)))
    .reduce((a, b) => a + b);

const STEP = 1e-6;
const difference = (valueAt) => (valueAt(STEP) - valueAt(-STEP)) / (2 * STEP);
const expectNear = (got, want) => expect(Math.abs(got - want)).toBeLessThan(1e-6 * Math.max(1, Math.abs(want)));

const withName = (quotes, row, change) => ({
  ...quotes,
  market: { ...quotes.market, names: quotes.market.names.with(row, { ...quotes.market.names[row], ...change }) },
});
function bump(quotes, row, step, only) {
  const { kind, points } = quotes.market.names[row].credit;
  const moved = points.map((point, k) => ({ ...point, value: point.value + (k === (only ?? k) ? step : 0) }));
  return withName(quotes, row, { credit: { kind, points: moved } });
}

describe.each(CONVENTIONS)("under the %s convention", (_, convention) => {
  describe.each(INDICES)("%s an index, central differences agree with", (_, index) => {
    const maturity = tenorEnd(convention, 48, "");
    const quotes = underlyingOf([...NAMES, DEFAULTED], {
      convention,
      maturity,
      forwards: FORWARDS,
      frequency: 2,
      index,
    });
    const slopes = obligorsOf(quotes).map(({ hazard }, name) => hazard.rates.map((_, piece) => slopeOf(name, piece)));
    const risks = quoteRisks(quotes, context)(slopes);
    const held = scenarios.withIndexFactorHeld(quotes, context);
    const atPar = scenarios.asParSpreads(held, context);

    it("the slope by each par spread", () => {
      expectNear(price(atPar), price(quotes));
      NAMES.forEach((_, row) => {
        expect(risks[row].byTenor).toHaveLength(slopes[row].length);
        risks[row].byTenor.forEach((slope, k) =>
          expectNear(
            slope,
            difference((step) => price(bump(atPar, row, step, k))),
          ),
        );
      });
    });

    it("the sum of the names' slopes, for a shift of all spreads", () => {
      const total = risks.reduce((sum, { spread }) => sum + spread, 0);
      expectNear(
        total,
        difference((step) => price(scenarios.shiftSpreads(quotes, step, context))),
      );
    });

    it("the slope by a stated hazard", () => {
      for (const row of [3, 4])
        expectNear(
          risks[row].hazard,
          difference((step) => price(bump(held, row, step))),
        );
    });

    it("the slope by recovery with all quotes held", () => {
      NAMES.forEach(({ recovery }, row) => {
        expectNear(
          risks[row].recovery,
          difference((step) => price(withName(quotes, row, { recovery: recovery + step }))),
        );
      });
      if (!index) expect(risks[3].recovery).toBe(0);
    });

    it("the slope of the hedge, on the name's own curve", () => {
      const contract = new SingleName(scheduleOf(convention, maturity, 4, true), FORWARDS);
      NAMES.forEach(({ recovery }, row) => {
        const hazardAt = (step) =>
          obligorsOf(bump({ ...atPar, pool: { ...atPar.pool, index: undefined } }, row, step))[row].hazard;
        const coupon = contract.parSpread(hazardAt(0), recovery);
        expectNear(
          risks[row].hedge,
          difference((step) => contract.upfront(hazardAt(step), recovery, coupon)),
        );
      });
    });
  });
});

describe("scenarios", () => {
  const quotes = underlyingOf([NAMES[0], DEFAULTED], { forwards: FORWARDS, index: INDICES[1][1] });

  it("set every hazard, past the index", () => {
    expect(obligorsOf(scenarios.withHazard(quotes, 0.02))[0].hazard.rates).toEqual([0.02]);
  });

  it("set the recovery of the names that are alive", () => {
    expect(scenarios.withRecovery(quotes, 0.1).market.names.map(({ recovery }) => recovery)).toEqual([0.1, 0.4]);
  });

  it("shift every zero rate", () => {
    const { forwards } = scenarios.shiftRates(quotes, 0.01).market;
    expect(discountFactor(forwards, 7) / discountFactor(FORWARDS, 7)).toBeCloseTo(Math.exp(-0.07), 15);
  });

  it("keep a zero hazard through its par spreads", () => {
    const gap = underlyingOf([named("hazard", { 1: 0.05, 2: 0, 3: 0.01 })]);
    const { rates } = obligorsOf(scenarios.shiftSpreads(gap, 0, context))[0].hazard;
    [0.05, 0, 0.01].forEach((rate, piece) => expect(rates[piece]).toBeCloseTo(rate, 13));
  });

  it("let a day pass towards the same maturity, until there is none left", () => {
    expect(scenarios.oneDayLater(quotes).terms.maturity).toBe(5 - 1 / 365);
    const tomorrow = scenarios.oneDayLater(underlyingOf(NAMES, { convention: isda("2024-02-28"), maturity: 2 / 365 }));
    expect(tomorrow).toMatchObject({ market: { convention: isda("2024-02-29") }, terms: { maturity: 1 / 365 } });
    expect(scenarios.oneDayLater(tomorrow)).toBeUndefined();
  });
});
