import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { tenorEnd, TEXTBOOK } from "../../../src/engine/market/convention";
import { defaultProbability, flatCurve, scaleCurve } from "../../../src/engine/market/curve";
import { SingleName } from "../../../src/engine/market/single-name";
import { resolve } from "../../../src/engine/market/underlying";
import {
  byUpfront,
  context,
  CONVENTIONS,
  FORWARDS,
  named,
  obligorsOf,
  scheduleOf,
  underlyingOf,
  slowLegs,
} from "./support";

const hazardOf = (name, rest) => obligorsOf(underlyingOf([name], rest))[0].hazard;

function slowUpfront(convention, years, hazard, recovery, coupon) {
  const schedule = scheduleOf(convention, tenorEnd(convention, 12 * years, ""), 4, true);
  const { defaultLeg, annuity } = slowLegs(schedule, FORWARDS, hazard);
  return (1 - recovery) * defaultLeg - coupon * annuity;
}

describe("the textbook schedule", () => {
  it("counts back from maturity, with a short first period", () => {
    const { periods } = scheduleOf(TEXTBOOK, 1.1, 2, true);
    [0.1, 0.6, 1.1].forEach((end, index) => expect(periods[index].end).toBeCloseTo(end, 14));
    expect(periods[0].start).toBe(0);
    expect(periods[0].fraction).toBeCloseTo(0.1, 14);
  });

  it("makes no period out of rounding", () => {
    expect(scheduleOf(TEXTBOOK, 0.1 * 3, 10, true).periods).toHaveLength(3);
  });
});

describe.each(CONVENTIONS)("under the %s convention", (_, convention) => {
  const maturity = tenorEnd(convention, 60, "");
  const terms = { convention, maturity, forwards: FORWARDS };

  it("the legs agree with Simpson's rule, from no hazard to a very high one", () => {
    const rate = fc.oneof(
      fc.nat(2000).map((n) => n / 1e4),
      fc.nat(12),
    );
    fc.assert(
      fc.property(fc.tuple(rate, rate, rate), fc.constantFrom(1, 4, 12), fc.boolean(), (rates, frequency, accrual) => {
        const hazard = { knots: [0.7, 3], rates };
        const schedule = scheduleOf(convention, maturity - 40 / 365, frequency, accrual);
        const fast = new SingleName(schedule, FORWARDS).legs(hazard);
        const slow = slowLegs(schedule, FORWARDS, hazard, 6000 / frequency);
        expect(fast.defaultLeg).toBeCloseTo(slow.defaultLeg, 11);
        expect(fast.annuity).toBeCloseTo(slow.annuity, 11);
      }),
      { numRuns: 20 },
    );
  });

  it.each([
    ["a rising curve", { 0.5: 0.002, 1: 0.003, 3: 0.006, 5: 0.01, 10: 0.014 }],
    ["an inverted curve", { 1: 0.3, 2: 0.25, 5: 0.2 }],
    ["a distressed curve", { 0.5: 0.12, 1: 0.175, 2: 0.245, 3: 0.29 }],
    ["a curve that outlives its name", { 1: 2, 10: 2, 20: 2, 30: 2 }],
  ])("%s gives back its quotes", (_, points) => {
    const hazard = hazardOf(named("spread", points), terms);
    for (const [years, spread] of Object.entries(points)) {
      expect(slowUpfront(convention, years, hazard, 0.4, spread)).toBeCloseTo(0, 9);
    }
  });

  it("a spread with no tenor is quoted at the deal's maturity, quarterly with accrual", () => {
    const hazard = hazardOf(named("spread", 0.02), { ...terms, frequency: 1, accrual: false });
    expect(hazard.knots).toEqual([]);
    expect(slowUpfront(convention, 5, hazard, 0.4, 0.02)).toBeCloseTo(0, 13);
  });

  it.each([-0.2, 0, 0.55])("an upfront of %d comes back", (upfront) => {
    const hazard = hazardOf(byUpfront(upfront, 0.05), terms);
    expect(slowUpfront(convention, 5, hazard, 0.4, 0.05)).toBeCloseTo(upfront, 11);
  });

  it("default probabilities come back at their tenors", () => {
    const hazard = hazardOf(named("probability", { 1: 0.01, 5: 0.2 }), terms);
    expect(defaultProbability(hazard, tenorEnd(convention, 12, ""))).toBeCloseTo(0.01, 15);
    expect(defaultProbability(hazard, maturity)).toBeCloseTo(0.2, 15);
  });

  it.each([
    ["lowest", 0.015, -0.01, /Acme, 5Y.*negative hazard/],
    ["highest", 0.9, 0.01, /Acme, 5Y.*any hazard/],
  ])("a quote out of reach is refused with the %s that works", (_, spread, beyond, message) => {
    const curve = (last) => hazardOf(named("spread", { 1: 0.09, 3: 0.055, 5: last }), terms);
    let bound;
    try {
      curve(spread);
    } catch (error) {
      expect(error.message).toMatch(message);
      bound = Number(/would work is ([\d.]+) bp/.exec(error.message)[1]);
    }
    expect(curve(bound / 1e4).rates[2]).toBeGreaterThanOrEqual(0);
    expect(() => curve((bound + beyond) / 1e4)).toThrow(message);
  });

  it("the index scales all hazards by one factor, to its own upfront", () => {
    const names = [
      named("spread", { 1: 0.004, 5: 0.009 }, { notional: 3 }),
      named("hazard", 0.05, { recovery: 0.2 }),
      named("hazard", 0.5, { defaulted: true }),
    ];
    const own = obligorsOf(underlyingOf(names, terms));
    const scaled = obligorsOf(underlyingOf(names, { ...terms, index: { kind: "quote", spread: 0.02, coupon: 0.01 } }));
    const factor = scaled[1].hazard.rates[0] / 0.05;
    scaleCurve(own[0].hazard, factor).rates.forEach((rate, j) =>
      expect(scaled[0].hazard.rates[j]).toBeCloseTo(rate, 14),
    );
    const [first, second] = scaled.map(({ hazard, recovery }) => slowUpfront(convention, 5, hazard, recovery, 0.01));
    const index = hazardOf(named("spread", 0.02, { recovery: 0.35 }), terms);
    expect(0.75 * first + 0.25 * second).toBeCloseTo(slowUpfront(convention, 5, index, 0.35, 0.01), 12);
  });
});

describe("a market", () => {
  it("follows the credit triangle at a zero rate", () => {
    expect(hazardOf(named("spread", 0.012), { forwards: flatCurve(0) }).rates[0]).toBeCloseTo(0.02, 16);
  });

  it("gives the same schedule and curve objects for a copy of its quotes", () => {
    const quotes = underlyingOf([named("hazard", 0.01)], { forwards: FORWARDS });
    const [first, second] = [quotes, structuredClone(quotes)].map((one) => resolve(one, context));
    expect(second.schedule).toBe(first.schedule);
    expect(second.forwards).toBe(first.forwards);
  });

  it("bootstraps a name once for all the pools and schedules that use it", () => {
    const { market, terms } = underlyingOf([0.01, 0.02, 0.03].map((spread) => named("spread", { 3: spread, 5: 0.03 })));
    const first = resolve({ market, pool: { members: [0, 2], notionals: [1, 4] }, terms }, context);
    const second = resolve(
      { market, pool: { members: [2], notionals: [7] }, terms: { ...terms, maturity: 2 } },
      context,
    );
    expect(second.obligors[0].hazard).toBe(first.obligors[1].hazard);
    expect([first.obligors[1].notional, second.obligors[0].notional, second.schedule.maturity]).toEqual([4, 7, 2]);
  });

  it("refuses a default probability that falls", () => {
    expect(() => hazardOf(named("probability", { 1: 0.05, 3: 0.04 }))).toThrow(/Acme, 3Y.*at least the 0.05/);
  });

  it("refuses an upfront above the loss, with the range that works", () => {
    expect(() => hazardOf(byUpfront(0.7, 0.01))).toThrow(/Acme, Upfront.*from -4.62% to 59.99%/);
  });

  it("refuses an index that no scaling reaches", () => {
    const index = { kind: "quote", spread: 0.01, coupon: 0.01 };
    expect(() => hazardOf(named("hazard", 0), { index })).toThrow(/no scaling/);
  });
});
