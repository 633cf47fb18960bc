import { buildMarket } from "../../market/market";
import { type Legs, USUAL_ACCURACY } from "../../products/profile";
import { upfrontOf } from "../../products/price";
import { type BaseCorrelation, type Model, type Tranche, settledAmount, sharesOf } from "../../products/tranche";
import { largestSum, rowsOf } from "../../products/tranche-plan";
import { type Steps, within } from "../../steps";
import { type Probe, findCrossing } from "./crossing";
import { type QuotedTranches, isSplit, pricesUnder } from "./quoted";

type Point = BaseCorrelation["points"][number];

/** The curve, or the first tranche that has no correlation, and why. */
export type BaseResult =
  | { readonly kind: "curve"; readonly points: readonly Point[] }
  | { readonly kind: "wiped-out" | "gap" | "repeated"; readonly index: number }
  | { readonly kind: "out-of-reach"; readonly index: number; readonly limits: readonly Legs[] };

/** The search is in 1 − √(1 − ρ), in which a price stays smooth up to ρ = 1. */
const correlationAt = (at: number): number => at * (2 - at);
const FIRST_GUESS = 0.15;
const FIRST_STEP = 0.03;
const ROUNDING = 1e-11;
/** The share of a spread's allowed error that the search may leave. */
const SEARCH_SHARE = 0.05;
const NOTHING: Legs = { protection: 0, annuity: 0, taken: 0, error: 0 };

const gaussian = (rho: number): Model => ({ family: "gaussian", parameters: { rho }, survival: false });

interface Trial extends Probe {
  /** Of the base tranche from 0 to the detachment. */
  readonly base: Legs;
  /** Of the quoted tranche. */
  readonly legs: Legs;
}

/** A tranche is the base tranche up to its detachment, less that up to its attachment. */
function difference({ attach, detach }: Tranche, upper: Legs, lower: Legs): Legs {
  const of = (leg: keyof Legs): number => (detach * upper[leg] - attach * lower[leg]) / (detach - attach);
  return { protection: of("protection"), annuity: of("annuity"), taken: of("taken"), error: upper.error + lower.error };
}

function trialsOf(request: QuotedTranches, index: number, lower: Legs): (at: number) => Steps<Trial> {
  const { deal, quotes } = request;
  const [tranche, { coupon, upfront }] = [deal.tranches[index], quotes[index]];
  const { absolute, relative } = request.accuracy ?? USUAL_ACCURACY;
  const base = { ...request, deal: { ...deal, tranches: [{ attach: 0, detach: tranche.detach }] } };
  // The difference magnifies the errors of base tranches.
  const share = 1 - tranche.attach / tranche.detach;
  const isLoose = !request.accuracy && isSplit(base, gaussian(0));
  const accuracy = isLoose ? undefined : { absolute: Math.max(share * absolute, 1e-12), relative: share * relative };
  return function* (at) {
    const [price] = yield* pricesUnder(gaussian(correlationAt(at)), { ...base, accuracy });
    const legs = difference(tranche, price, lower);
    const error = SEARCH_SHARE * Math.max(absolute * Math.abs(legs.annuity), isLoose ? price.error : 0);
    return { at, value: upfrontOf(legs, coupon) - upfront, error, base: price, legs };
  };
}

/** Protection on a base tranche loses value as correlation rises, so there is one solution at most. */
function* solve(trial: (at: number) => Steps<Trial>, guess: number): Steps<Trial> {
  const first = yield* trial(guess);
  const second = yield* trial(guess + Math.sign(first.value || 1) * FIRST_STEP);
  return yield* findCrossing(trial, { positive: 0, negative: 1 }, [first, second]);
}

/**
 * Bootstraps base correlations from the most junior tranche up (McGinty and others, 2004). A detachment that no loss
 * can pass, as 100%, has no correlation and gets no point.
 */
export function* baseCorrelations(request: QuotedTranches): Steps<BaseResult> {
  const { tranches, recoveryLevels } = request.deal;
  const { obligors } = buildMarket(request.market);
  const rows = rowsOf(obligors, recoveryLevels);
  const settled = settledAmount("loss", obligors, sharesOf(obligors));
  const most = settled + largestSum(rows.amounts("loss"), rows.outcomes);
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
    const lower = attach <= settled + ROUNDING ? NOTHING : solvedAt(attach)?.base;
    if (!lower) return { kind: "gap", index };

    const trial = trialsOf(request, index, lower);
    const guess = Math.min(place > 0 ? solved[place - 1].at + 2 * FIRST_STEP : FIRST_GUESS, 1 - 2 * FIRST_STEP);
    const found = yield* within(solve(trial, guess), place / order.length, (place + 1) / order.length);
    const isEnd = found.at === 0 || found.at === 1;
    if (isEnd && Math.abs(found.value) > found.error / SEARCH_SHARE) {
      return { kind: "out-of-reach", index, limits: [found.legs, (yield* trial(1 - found.at)).legs] };
    }
    solved.push({ ...found, detach });
  }
  return {
    kind: "curve",
    points: solved.map(({ detach, at }) => ({ detachment: detach, correlation: correlationAt(at) })),
  };
}
