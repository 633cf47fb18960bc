// A position's value as a weighted sum of what it is expected to have paid and written down by a few dates.
import type { PricingContext } from "../../../context";
import { zeros } from "../../../loss/integrand";
import { DAYS_A_YEAR } from "../../../market/calendar";
import { accumulatedRate, rateAt } from "../../../market/curve";
import { type ResolvedUnderlying, resolve } from "../../../market/underlying";
import { liveNames } from "../../../pricing/live-names";
import { NO_LEGS, pricesOf } from "../../../pricing/price";
import { sampleDate } from "../../../pricing/quadrature/segment";
import { discountingOf } from "../../../pricing/quadrature/time-rule";
import { outstandingOf } from "../../../products/payoff";
import { payoffOf } from "../../../products/product";
import { type Holding, legWeights, valueOf } from "../position";
import type { Stencil } from "../stencils";

/** Between two knots the dates are Chebyshev points in √t, as in quadrature. The rule errs far less than the paths. */
const [FIRST_DEGREE, LATER_DEGREE] = [16, 8];

/** value = constant + Σ paid × (protection paid by the date) + written × (notional written down by then). */
export interface DateWeights {
  readonly paid: readonly number[];
  readonly written: readonly number[];
  readonly constant: number;
}

/** An array "by date and name" has a row for each date, with an entry for each live name. */
export interface RiskDates extends DateWeights {
  /** From today to maturity. */
  readonly times: readonly number[];
  /** By date and name: the weights of ∫ D × hazard × f dt, for a function f at these dates. */
  readonly flows: readonly number[];
}

/** The knots of the names' curves, but for those so near maturity that a slightly shorter deal would lose them. */
function knotsOf({ obligors, schedule: { maturity } }: ResolvedUnderlying): number[] {
  const last = Math.min(0.99 * maturity, maturity - 3 / DAYS_A_YEAR);
  const knots = new Set(liveNames(obligors).names.flatMap(({ hazard }) => hazard.knots));
  return [...knots].filter((knot) => knot > 0 && knot < last).sort((a, b) => a - b);
}

export function datesOf(
  { product, position }: Holding,
  resolved: ResolvedUnderlying,
  context: PricingContext,
  knots = knotsOf(resolved),
): RiskDates {
  const { names } = liveNames(resolved.obligors);
  const discounting = discountingOf(resolved.schedule, resolved.forwards, context);
  const { premium, principal } = legWeights(position, resolved, discounting);
  const count = 1 + FIRST_DEGREE + LATER_DEGREE * knots.length;
  const [times, paid, written, flows] = [zeros(count), zeros(count), zeros(count), zeros(count * names.length)];
  let first = 0;
  for (const [j, end] of [...knots, resolved.schedule.maturity].entries()) {
    const [span, degree] = [{ start: knots[j - 1] ?? 0, end }, j === 0 ? FIRST_DEGREE : LATER_DEGREE];
    const { discounted, forgone, flowing, risen } = discounting.ruleOn(span, degree);
    for (let point = 0, date = first; point <= degree; point++, date++) {
      const { time, inside, jacobian } = sampleDate(span, point, degree);
      times[date] = time;
      paid[date] += discounted.weights[point];
      written[date] += premium * forgone.weights[point] - principal * risen.weights[point];
      names.forEach(({ hazard }, i) => {
        flows[date * names.length + i] += flowing.weights[point] * jacobian * rateAt(hazard, inside);
      });
    }
    first += degree;
  }
  const payoff = payoffOf(product, resolved.obligors);
  const [left] = outstandingOf(payoff, resolved.obligors);
  const untouched = { ...NO_LEGS, annuity: left * discounting.risklessAnnuity };
  return { times, paid, written, flows, constant: valueOf(position, pricesOf(payoff, resolved, [untouched])[0]) };
}

/** A small change of market, to first order: in the weights, and by date and name in the accumulated hazards. */
export interface MarketMove extends DateWeights {
  /** At each date, which moves with the maturity. */
  readonly hazards: readonly number[];
  /** At the times where the dates were. */
  readonly hazardsInPlace: readonly number[];
}

/** What a stencil of nearby markets does to today's dates. */
export function moveOf(
  holding: Holding,
  resolved: ResolvedUnderlying,
  today: RiskDates,
  stencil: Stencil,
  context: PricingContext,
): MarketMove {
  const { names, positions } = liveNames(resolved.obligors);
  const [paid, written] = [zeros(today.times.length), zeros(today.times.length)];
  const [hazards, hazardsInPlace] = [zeros(today.flows.length), zeros(today.flows.length)];
  let constant = 0;
  for (const { underlying, weight } of stencil) {
    const moved = resolve(underlying, context);
    const dates = datesOf(holding, moved, context, knotsOf(resolved));
    constant += weight * (dates.constant - today.constant);
    today.times.forEach((time, date) => {
      paid[date] += weight * (dates.paid[date] - today.paid[date]);
      written[date] += weight * (dates.written[date] - today.written[date]);
      names.forEach(({ hazard }, i) => {
        const [curve, before] = [moved.obligors[positions[i]].hazard, accumulatedRate(hazard, time)];
        hazards[date * names.length + i] += weight * (accumulatedRate(curve, dates.times[date]) - before);
        hazardsInPlace[date * names.length + i] += weight * (accumulatedRate(curve, time) - before);
      });
    });
  }
  return { paid, written, constant, hazards, hazardsInPlace };
}
