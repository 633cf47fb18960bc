// A deal's own sensitivities, each as a weighted sum of its values in nearby markets and models.
import type { PricingContext } from "../../context";
import { DeskError } from "../../errors";
import { DAYS_A_YEAR } from "../../market/calendar";
import { makeSchedule } from "../../market/convention";
import { memberQuotes } from "../../market/pool";
import {
  asParSpreads,
  oneDayLater,
  quotesFollowMaturity,
  shiftRates,
  shiftSpreads,
  withMaturity,
  withRecovery,
} from "../../market/scenarios";
import { type Underlying, resolve } from "../../market/underlying";
import { sum } from "../../math/lists";
import { remember } from "../../math/remember";
import {
  type Model,
  type Skew,
  atMaturity,
  correlationAt,
  dependenceOf,
  variesWithMaturity,
} from "../../pricing/model";

export interface Scenario {
  readonly underlying: Underlying;
  readonly model: Model;
}

/** Σ weight × (the value in the scenario − the value today). */
export type Stencil = readonly (Scenario & { readonly weight: number })[];

/** Per unit of each move, but `theta` for one day. Undefined where there is nothing to move. */
export type Greeks<Value> = Readonly<
  Record<"gamma" | "correlation" | "rate" | "maturity" | "theta", Value | undefined>
>;

/** The Greeks, with the sums over the names of their derivatives by spread and by recovery. */
export type DealGreeks = Greeks<number> & { readonly spread: number; readonly recovery: number };

/** Multiples of a step with their weights, exact to the square of the step. */
type DifferenceRule = readonly (readonly [number, number])[];

// prettier-ignore
const RULES = {
  slope: { both: [[-1, -0.5], [1, 0.5]], up: [[1, 2], [2, -0.5]], down: [[-1, -2], [-2, 0.5]] },
  kink: { both: [[-2, 0.25], [-1, -1], [1, 1], [2, -0.25]] },
  bend: { both: [[-1, 1], [1, 1]], up: [[1, -5], [2, 4], [3, -1]] },
} satisfies Record<string, Record<string, DifferenceRule>>;

function stencilOf(rule: DifferenceRule, step: number, divisor: number, moved: (shift: number) => Scenario): Stencil {
  return rule.map(([multiple, weight]) => ({ ...moved(multiple * step), weight: weight / divisor }));
}

function canBootstrap({ underlying }: Scenario, context: PricingContext): boolean {
  try {
    return resolve(underlying, context).obligors.every(({ hazard }) => hazard.rates.every((rate) => rate >= 0));
  } catch (error) {
    if (error instanceof DeskError) return false;
    throw error;
  }
}

/** Derivatives by all spreads in parallel. They share their scenarios' underlyings. */
export interface SpreadStencils {
  readonly slope: Stencil;
  readonly bend: Stencil;
  /** With one more scenario, and as exact as the sum over the names. Absent where a spread is too near 0 for that. */
  readonly fineSlope?: Stencil;
}

/** Through four points: a remote tranche's value bends so fast that a central difference would miss by 1 in 5,000. */
// prettier-ignore
const CUBIC_SLOPE: DifferenceRule = [[-1, -1 / 10], [1, -1 / 6], [1 / 4, 64 / 15]];
/** The part of the tightest spread up to which that rule's step does not show. */
const FINE_STEP = 0.05;

/** A value bends on the scale of the tightest spread, but a step far below the others would be lost in rounding. */
export function spreadStencils(
  { underlying, model }: Scenario,
  size: number,
  context: PricingContext,
): SpreadStencils | undefined {
  let [tightest, total, count] = [Infinity, 0, 0];
  for (const { credit, defaulted } of memberQuotes(asParSpreads(underlying, context))) {
    if (defaulted || credit?.kind !== "spread") continue;
    for (const { value } of credit.points)
      [tightest, total, count] = [Math.min(tightest, value), total + value, count + 1];
  }
  if (count === 0) return undefined;
  const mean = total / count;
  const step = size * Math.max(Math.min(10 * tightest, 3 * mean), mean, 1e-4);
  const moved = remember((shift: number): Scenario => ({
    underlying: shiftSpreads(underlying, shift, context),
    model,
  }));
  const way = step < tightest && canBootstrap(moved(-step), context) ? "both" : "up";
  return {
    slope: stencilOf(RULES.slope[way], step, step, moved),
    bend: stencilOf(RULES.bend[way], step, step * step, moved),
    fineSlope: way === "both" && step <= FINE_STEP * tightest ? stencilOf(CUBIC_SLOPE, step, step, moved) : undefined,
  };
}

/** The one recovery of all live names, and a step in it that meets no kink of the value, other than right there. */
export interface RecoveryStep {
  readonly recovery: number;
  readonly step: number;
  readonly isOnKink: boolean;
}

/** On a kink, the mean of the slopes on its two sides. Undefined where a quote would not survive the move. */
export function recoveryStencil(
  { underlying, model }: Scenario,
  { recovery, step, isOnKink }: RecoveryStep,
  context: PricingContext,
): Stencil | undefined {
  const moved = (shift: number): Scenario => ({ underlying: withRecovery(underlying, recovery + shift), model });
  const stencil = stencilOf(RULES[isOnKink ? "kink" : "slope"].both, step, step, moved);
  return stencil.every((scenario) => canBootstrap(scenario, context)) ? stencil : undefined;
}

/**
 * How far below its values a dependence stays smooth. A matrix does for as long as it is one. A correlation or a tau
 * changes its factor form at 0, and a loading moves as the square root of its square there.
 */
function smoothBelow(model: Model, values: readonly number[], down: number): number {
  if (model.kind === "copula" && model.copula.matrix) return down;
  return values.reduce((least, value) => Math.min(least, Math.abs(value)), Infinity);
}

/** Towards perfect dependence a value moves as a square root, so there it has no slope. Nor has it at a loading of 0. */
export function correlationStencil({ underlying, model }: Scenario, size: number): Stencil | undefined {
  const dependence = dependenceOf(model, underlying.pool.members.length);
  if (!dependence?.values.length) return undefined;
  const { values } = dependence;
  const { up, down } = dependence.room();
  const below = smoothBelow(model, values, down);
  const above = values.reduce((least, value) => Math.min(least, 1 - Math.abs(value)), up);
  const scale = Math.min(above, model.kind === "copula" && model.copula.loadings ? below : Math.max(below, 0.02));
  if (scale < 1e-6) return undefined;
  const step = size * scale;
  const rule = Math.min(below, down) > step ? RULES.slope.both : RULES.slope.up;
  return stencilOf(rule, step, step, (shift) => ({ underlying, model: dependence.moved(shift) }));
}

/** For each point of a skew, the slope by its correlation alone. One that no end of these tranches feels has no terms. */
export function pointStencils(
  underlying: Underlying,
  skew: Skew,
  ends: readonly number[],
  size: number,
): (Stencil | undefined)[] {
  return skew.points.map((point, place) => {
    const moved = (shift: number): Scenario & { model: Skew } => ({
      underlying,
      model: { kind: "skew", points: skew.points.with(place, { ...point, correlation: point.correlation + shift }) },
    });
    if (ends.every((end) => end === 0 || correlationAt(moved(1).model, end) === correlationAt(skew, end))) return [];
    const step = size * Math.min(1 - point.correlation, Math.max(point.correlation, 0.02));
    if (step < 1e-6 * size) return undefined;
    return stencilOf(point.correlation > step ? RULES.slope.both : RULES.slope.up, step, step, moved);
  });
}

/** The part of the slope by maturity that comes from moving along a surface. */
export function surfaceStencil({ underlying, model }: Scenario, years: number): Stencil {
  const moved = (shift: number): Scenario => ({
    underlying,
    model: atMaturity(model, underlying.terms.maturity + shift),
  });
  return variesWithMaturity(model) ? stencilOf(RULES.slope.both, years, years, moved) : [];
}

/** A note that is a little longer may have one more whole coupon, which is a leap and not a slope. */
function maturityStencil({ underlying, model }: Scenario, size: number): Stencil | undefined {
  const { maturity, fullFirstCoupon } = underlying.terms;
  const { convention } = underlying.market;
  const wanted = 0.1 * size * Math.min(maturity, 1);
  const step = convention.kind === "isda" ? Math.ceil(wanted * DAYS_A_YEAR) / DAYS_A_YEAR : wanted;
  const keepsMarket = !quotesFollowMaturity(underlying);
  const moved = (shift: number): Scenario => {
    const longer = withMaturity(underlying, maturity + shift);
    return {
      underlying: keepsMarket ? { ...longer, market: underlying.market } : longer,
      model: atMaturity(model, maturity + shift),
    };
  };
  const coupons = (shift: number): number => makeSchedule(convention, moved(shift).underlying.terms).periods.length;
  const leapsAt = (shift: number): boolean =>
    Boolean(fullFirstCoupon) && convention.kind === "textbook" && coupons(shift) !== coupons(0);
  const rule =
    maturity < 2.5 * step || leapsAt(-step) ? RULES.slope.up : leapsAt(step) ? RULES.slope.down : RULES.slope.both;
  return stencilOf(rule, step, step, moved);
}

export function rateStencil({ underlying, model }: Scenario, size: number): Stencil {
  const step = size / Math.max(underlying.terms.maturity, 1);
  return stencilOf(RULES.slope.both, step, step, (shift) => ({ underlying: shiftRates(underlying, shift), model }));
}

/** `size` is how far each input moves, as a part of the scale on which the value bends. The error is its square. */
export function greekStencils(today: Scenario, size: number): Omit<Greeks<Stencil>, "gamma"> {
  const { underlying, model } = today;
  const tomorrow = oneDayLater(underlying);
  return {
    correlation: correlationStencil(today, size),
    rate: rateStencil(today, size),
    maturity: maturityStencil(today, size),
    theta: tomorrow && [{ underlying: tomorrow, model, weight: 1 }],
  };
}

/** A stencil's sum, given a way to each scenario's value less today's. */
export async function applyStencil(
  stencil: Stencil | undefined,
  change: (scenario: Scenario) => Promise<number>,
): Promise<number | undefined> {
  return stencil && sum(await Promise.all(stencil.map(async (point) => point.weight * (await change(point)))));
}
