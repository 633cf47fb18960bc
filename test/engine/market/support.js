import { parseDate } from "../../../src/cells/dates";
import { PricingContext } from "../../../src/engine/context";
import { makeSchedule, TEXTBOOK } from "../../../src/engine/market/convention";
import { discountFactor, flatCurve, rateAt, survivalProbability } from "../../../src/engine/market/curve";
import { wholePool } from "../../../src/engine/market/pool";
import { resolve } from "../../../src/engine/market/underlying";

export const isda = (date) => ({ kind: "isda", tradeDate: parseDate(date) });

export const CONVENTIONS = [
  ["textbook", TEXTBOOK],
  ["ISDA", isda("2024-02-29")],
];
export const FORWARDS = { knots: [0.4, 2.1, 6], rates: [-0.004, 0.02, 0.055, 0.03] };

/** A name from values by tenor in years, as `{ 1: 0.01, 5: 0.02 }`, or from one value with no tenor. */
export function named(kind, values, rest = {}) {
  const points =
    typeof values === "number"
      ? [{ months: undefined, label: "Spread", value: values }]
      : Object.entries(values)
          .map(([years, value]) => ({ months: 12 * years, label: `${years}Y`, value }))
          .sort((first, second) => first.months - second.months);
  return { label: "Acme", credit: { kind, points }, recovery: 0.4, notional: 1, defaulted: false, ...rest };
}

export function byUpfront(upfront, coupon) {
  return { ...named("spread", 0), credit: { kind: "upfront", upfront, coupon } };
}

export const context = new PricingContext();

/** All these names as one pool. */
export function underlyingOf(names, { forwards = flatCurve(0.03), convention = TEXTBOOK, index, ...own } = {}) {
  const terms = { maturity: 5, frequency: 4, accrual: true, ...own };
  return {
    market: { names, forwards, convention, quotedTo: terms.maturity },
    pool: { ...wholePool(names), index },
    terms,
  };
}

export const obligorsOf = (underlying) => resolve(underlying, context).obligors;
export const scheduleOf = (convention, maturity, frequency, accrual) =>
  makeSchedule(convention, { maturity, frequency, accrual });

/** The formula of `Schedule` by Simpson's rule between all knots: slow, and sharing nothing with the spans. */
export function slowLegs(schedule, forwards, hazard, steps = 200) {
  let [defaultLeg, annuity] = [0, 0];
  for (const { start, end, payment, fraction, accruedAtStart, accrualRate } of schedule.periods) {
    annuity += fraction * discountFactor(forwards, payment) * survivalProbability(hazard, end);
    const inner = [...forwards.knots, ...hazard.knots].filter((knot) => knot > start && knot < end);
    const cuts = [start, ...inner.sort((a, b) => a - b), end];
    for (let cut = 1; cut < cuts.length; cut++) {
      const width = (cuts[cut] - cuts[cut - 1]) / steps;
      for (let i = 0; i <= steps; i++) {
        const time = cuts[cut - 1] + i * width;
        const weight = (width / 3) * (i === 0 || i === steps ? 1 : i % 2 ? 4 : 2);
        const paid =
          weight * rateAt(hazard, cuts[cut]) * survivalProbability(hazard, time) * discountFactor(forwards, time);
        defaultLeg += paid;
        annuity += paid * (accruedAtStart + accrualRate * (time - start));
      }
    }
  }
  const settlement = discountFactor(forwards, schedule.settlement);
  return { defaultLeg: defaultLeg / settlement, annuity: annuity / settlement - schedule.rebate };
}
