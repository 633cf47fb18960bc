import { Refusal } from "../errors";
import { findRoot } from "../math/roots";
import { type Curve, NO_HAZARD, NO_KNOTS, curveThrough, flatCurve } from "./curve";
import type { Ladder, Ladders } from "./ladder";
import type { NameQuote, TenorValue } from "./quotes";
import type { SingleName } from "./single-name";
import { type Span, SpanLegs } from "./span";

/** Default within a few hours. A quote that needs more is refused. */
export const HIGHEST_HAZARD = 1000;

const NEWTON_STEPS = 8;
/** Newton's error is about the square of its last step, so this leaves only rounding. */
const LAST_STEP = 1e-8;
/** An upfront this small is rounding. */
const ROUNDING = 1e-13;
const NO_SURVIVAL = 1e-11;

const part = new SpanLegs();

/** The hazard at which the span's loss × protection − coupon × annuity is `target`; ∓∞ if that is out of reach. */
function solveSpan(span: Span, loss: number, coupon: number, target: number): number {
  // The credit triangle, with the target spread over the span.
  let hazard = Math.max(coupon + target / span.length, 0) / loss;
  for (let count = 0; count < NEWTON_STEPS && hazard >= 0 && hazard <= HIGHEST_HAZARD; count++) {
    span.value(hazard, part);
    const excess = loss * part.protection - coupon * part.annuity - target;
    const step = excess / (loss * part.protectionSlope - coupon * part.annuitySlope);
    if (Math.abs(step) <= LAST_STEP * hazard) return hazard - step;
    hazard -= step;
  }
  return bracketSpan(span, loss, coupon, target);
}

function bracketSpan(span: Span, loss: number, coupon: number, target: number): number {
  const excessAt = (hazard: number): number => {
    span.value(hazard, part);
    return loss * part.protection - coupon * part.annuity - target;
  };
  const atLow = excessAt(0);
  if (atLow >= 0) return atLow <= ROUNDING ? 0 : -Infinity;
  const atHigh = excessAt(HIGHEST_HAZARD);
  return atHigh >= 0 ? findRoot(excessAt, 0, HIGHEST_HAZARD, { atLow, atHigh }) : Infinity;
}

/** The flat hazard at which a contract with this coupon has this upfront; ∓∞ if the upfront is too low or high. */
export function flatHazard(contract: SingleName, recovery: number, coupon: number, upfront: number): number {
  const target = upfront - coupon * contract.schedule.rebate;
  return solveSpan(contract.spansOf(NO_KNOTS)[0], 1 - recovery, coupon, target);
}

/** A bound for a message, to two decimals, rounded so that it works when typed in. */
function inside(bound: number, isLowest: boolean): number {
  return (isLowest ? Math.ceil(bound * 100) : Math.floor(bound * 100)) / 100;
}

const tidy = (value: number): number => Number(value.toPrecision(10));

function refuseSpread(name: NameQuote, point: TenorValue, bound: number, tooLow: boolean): never {
  const cause = tooLow
    ? "needs a negative hazard rate. The lowest"
    : `is more than any hazard rate gives at ${tidy(name.recovery * 100)}% recovery. The highest`;
  throw new Refusal({
    kind: "no-solution",
    argument: "portfolio",
    label: name.label,
    problem: `${name.label}, ${point.label}: a spread of ${tidy(point.value * 1e4)} bp ${cause} quote that would work is ${inside(bound * 1e4, tooLow)} bp.`,
  });
}

/** Each quote in turn settles the piece of the curve that ends with its contract. */
function fromSpreads(name: NameQuote, points: readonly TenorValue[], { contracts, knots }: Ladder): Curve {
  const { recovery } = name;
  const rates: number[] = [];
  const curve = { knots, rates };
  for (let piece = 0, survival = 1; piece < points.length; piece++) {
    const contract = contracts[piece];
    const spread = points[piece].value;
    const spans = contract.spansOf(knots);
    if (piece > 0) survival *= Math.exp(-rates[piece - 1] * spans[piece - 1].length);
    const soFar = contract.upfront(curve, recovery, spread);
    // Once a name is all but sure to have defaulted, a quote that fits says nothing more about its hazard.
    const isSettled = survival < NO_SURVIVAL && Math.abs(soFar) < NO_SURVIVAL;
    const rate = isSettled ? rates[piece - 1] : solveSpan(spans[piece], 1 - recovery, spread, -soFar / survival);
    if (!Number.isFinite(rate)) {
      rates.push(rate < 0 ? 0 : HIGHEST_HAZARD);
      refuseSpread(name, points[piece], contract.parSpread(curve, recovery), rate < 0);
    }
    rates.push(rate);
  }
  return curve;
}

function fromUpfront({ label, recovery }: NameQuote, upfront: number, coupon: number, contract: SingleName): Curve {
  const rate = flatHazard(contract, recovery, coupon, upfront);
  if (Number.isFinite(rate)) return flatCurve(rate);
  const [lowest, highest] = [0, HIGHEST_HAZARD].map((hazard) => contract.upfront(flatCurve(hazard), recovery, coupon));
  throw new Refusal({
    kind: "no-solution",
    argument: "portfolio",
    label,
    problem: `${label}, Upfront: no hazard rate gives ${tidy(upfront * 100)}% at a coupon of ${tidy(coupon * 1e4)} bp and ${tidy(recovery * 100)}% recovery. Write an upfront from ${inside(lowest * 100, true)}% to ${inside(highest * 100, false)}%.`,
  });
}

function fromProbabilities({ label }: NameQuote, points: readonly TenorValue[], { ends, knots }: Ladder): Curve {
  const { rates } = curveThrough(
    ends,
    points.map(({ value }) => -Math.log1p(-value)),
  );
  const fault = rates.findIndex((rate) => !(rate >= 0 && rate < Infinity));
  if (fault < 0) return { knots, rates };
  throw new Refusal({
    argument: "portfolio",
    label,
    problem: `${label}, ${points[fault].label}: found a default probability of ${tidy(points[fault].value)}. It must be below 1, and at least the ${tidy(points[fault - 1]?.value ?? 0)} of the time before.`,
  });
}

/** The piecewise-flat hazard rate that gives back what is stated of the name. A defaulted name has none. */
export function bootstrap(name: NameQuote, ladders: Ladders): Curve {
  const { credit } = name;
  if (!credit || name.defaulted) return NO_HAZARD;
  const ladder = ladders.of(credit);
  switch (credit.kind) {
    case "hazard":
      return { knots: ladder.knots, rates: credit.points.map(({ value }) => value) };
    case "spread":
      return fromSpreads(name, credit.points, ladder);
    case "probability":
      return fromProbabilities(name, credit.points, ladder);
    case "upfront":
      return fromUpfront(name, credit.upfront, credit.coupon, ladder.contracts[0]);
  }
}
