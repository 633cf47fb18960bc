import type { PricingContext } from "../../context";
import { USUAL_ACCURACY } from "../../pricing/accuracy";
import { lossRange } from "../../pricing/distribution";
import { type Skew, type SkewPoint, gaussianCopula } from "../../pricing/model";
import { type Legs, NO_LEGS, upfrontOf } from "../../pricing/price";
import type { Sketch } from "../../pricing/quadrature/mesh";
import type { Tranche } from "../../products/tranche";
import { type Steps, within } from "../../steps";
import { type Probe, findCrossing } from "./crossing";
import { type QuotedTranches, isSplit, pricesUnder, sketchesUnder } from "./quoted";

/** The curve, or the first tranche that has no correlation, and why. */
export type BaseResult =
  | { readonly kind: "curve"; readonly points: readonly SkewPoint[] }
  | { readonly kind: "wiped-out" | "gap" | "repeated"; readonly index: number }
  | { readonly kind: "out-of-reach"; readonly index: number; readonly limits: readonly Legs[] };

/** The search is in 1 − √(1 − ρ), in which a price stays smooth up to ρ = 1. */
const correlationOf = (at: number): number => at * (2 - at);
const FIRST_GUESS = 0.15;
const FIRST_STEP = 0.03;
const ROUNDING = 1e-11;
/** The share of a spread's allowed error that the search may leave. */
const SEARCH_SHARE = 0.05;
const SKETCH: Sketch = { degree: 4, tolerance: 1e-5 };
/** Of a base tranche's protection. A sketch is no better. */
const ROUGH_MISS = 2e-3;
/** A price's slope changes by less than this many times itself on the way to the nearer end of the search. */
const BEND = 2;

interface Trial extends Probe {
  /** Of the base tranche from 0 to the detachment. */
  readonly base: Legs;
  /** Of the quoted tranche. */
  readonly legs: Legs;
}

/** A tranche is the base tranche up to its detachment, less that up to its attachment. */
function difference({ attach, detach }: Tranche, upper: Legs, lower: Legs): Legs {
  const of = (leg: keyof Legs): number => (detach * upper[leg] - attach * lower[leg]) / (detach - attach);
  return {
    protection: of("protection"),
    annuity: of("annuity"),
    triggered: of("triggered"),
    error: upper.error + lower.error,
  };
}

/** The miss of one quote at a correlation: exactly, and from a sketch that costs a tenth as much. */
type Trials = Record<"exact" | "rough", (at: number) => Steps<Trial>>;

function trialsOf(request: QuotedTranches, index: number, lower: Legs, context: PricingContext): Trials {
  const { product, quotes } = request;
  const [tranche, { coupon, upfront }] = [product.contracts[index], quotes[index]];
  const { absolute, relative } = request.accuracy ?? USUAL_ACCURACY;
  const base = { ...request, product: { ...product, contracts: [{ attach: 0, detach: tranche.detach }] } };
  // The difference magnifies the errors of base tranches.
  const share = 1 - tranche.attach / tranche.detach;
  const isLoose = !request.accuracy && isSplit(base, gaussianCopula(0), context);
  const accuracy = isLoose ? undefined : { absolute: Math.max(share * absolute, 1e-12), relative: share * relative };
  const skewAt = (at: number): Skew => ({ kind: "skew", points: [{ detachment: tranche.detach, correlation: correlationOf(at) }] });
  const trialAt = (at: number, price: Legs, error: (legs: Legs) => number): Trial => {
    const legs = difference(tranche, price, lower);
    return { at, value: upfrontOf(legs, coupon) - upfront, error: error(legs), base: price, legs };
  };
  return {
    *exact(at) {
      const [price] = yield* pricesUnder(skewAt(at), { ...base, accuracy }, context);
      return trialAt(at, price, ({ annuity }) => SEARCH_SHARE * Math.max(absolute * Math.abs(annuity), isLoose ? price.error : 0));
    },
    *rough(at) {
      const [price] = yield* sketchesUnder(skewAt(at), base, SKETCH, context);
      return trialAt(at, price, () => ROUGH_MISS * price.protection);
    },
  };
}

const ENDS = { positive: 0, negative: 1 };

/** The trial with a value of 0, on the line through two. */
function onLine(first: Trial, second: Trial): Trial {
  const share = first.value / (first.value - second.value);
  const between = (from: number, to: number): number => from + share * (to - from);
  const legsOf = (key: "base" | "legs"): Legs => ({
    protection: between(first[key].protection, second[key].protection),
    annuity: between(first[key].annuity, second[key].annuity),
    triggered: between(first[key].triggered, second[key].triggered),
    error: second[key].error,
  });
  return { ...second, at: between(first.at, second.at), value: 0, base: legsOf("base"), legs: legsOf("legs") };
}

/**
 * Protection on a base tranche loses value as correlation rises, so there is one solution at most. Sketches find it
 * roughly, with the slope there. One Newton step on exact prices then mostly leaves less than a secant can mend.
 */
function* solve({ exact, rough }: Trials, guess: number): Steps<Trial> {
  const sketched: Trial[] = [];
  function* sketch(at: number): Steps<Trial> {
    sketched.push(yield* rough(at));
    return sketched.at(-1)!;
  }
  const stepFrom = ({ at, value }: Trial): number =>
    at + (at < FIRST_STEP || (value > 0 && at < 1 - FIRST_STEP) ? FIRST_STEP : -FIRST_STEP);
  yield* sketch(stepFrom(yield* sketch(guess)));
  const first = yield* exact((yield* findCrossing(sketch, ENDS, [...sketched])).at);
  if (Math.abs(first.value) <= first.error) return first;

  const [near, next] = sketched.sort((a, b) => Math.abs(a.value) - Math.abs(b.value));
  const newton = first.at - (first.value * (next.at - near.at)) / (next.value - near.value);
  const second = yield* exact(newton > 0 && newton < 1 && newton !== first.at ? newton : stepFrom(first));
  const root = onLine(first, second);
  const reach = Math.abs(root.at - first.at);
  const isStraight = BEND * reach * Math.abs(second.value) <= second.error * Math.min(root.at, 1 - root.at);
  return isStraight && reach < FIRST_STEP && root.at > 0 && root.at < 1
    ? root
    : yield* findCrossing(exact, ENDS, [first, second]);
}

/**
 * Bootstraps base correlations from the most junior tranche up (McGinty and others, 2004). A detachment that no loss
 * can pass, as 100%, has no correlation and gets no point.
 */
export function* baseCorrelations(request: QuotedTranches, context: PricingContext): Steps<BaseResult> {
  const tranches = request.product.contracts;
  const { settled, most } = lossRange(request.underlying, context);
  const order = [...tranches.keys()]
    .filter((index) => tranches[index].detach < most - ROUNDING)
    .sort((a, b) => tranches[a].detach - tranches[b].detach);

  const solved: (Trial & { detach: number })[] = [];
  const solvedAt = (point: number): Trial | undefined =>
    solved.find(({ detach }) => Math.abs(detach - point) < ROUNDING);
  for (const [place, index] of order.entries()) {
    const { attach, detach } = tranches[index];
    if (detach <= settled + ROUNDING) return { kind: "wiped-out", index };
    if (solvedAt(detach)) return { kind: "repeated", index };
    const lower = attach <= settled + ROUNDING ? NO_LEGS : solvedAt(attach)?.base;
    if (!lower) return { kind: "gap", index };

    const trials = trialsOf(request, index, lower, context);
    const guess = Math.min(place > 0 ? solved[place - 1].at + 2 * FIRST_STEP : FIRST_GUESS, 1 - 2 * FIRST_STEP);
    const found = yield* within(solve(trials, guess), place / order.length, (place + 1) / order.length);
    const isEnd = found.at === 0 || found.at === 1;
    if (isEnd && Math.abs(found.value) > found.error / SEARCH_SHARE) {
      return { kind: "out-of-reach", index, limits: [found.legs, (yield* trials.exact(1 - found.at)).legs] };
    }
    solved.push({ ...found, detach });
  }
  return {
    kind: "curve",
    points: solved.map(({ detach, at }) => ({ detachment: detach, correlation: correlationOf(at) })),
  };
}
