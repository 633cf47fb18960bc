// A deal's own sensitivities, each as a weighted sum of its values in nearby markets and models.
import { familyOf } from "../../copulas/families";
import { DeskError } from "../../errors";
import { DAYS_A_YEAR } from "../../market/calendar";
import { buildMarket } from "../../market/market";
import type { MarketQuotes } from "../../market/quotes";
import { asParSpreads, oneDayLater, shiftRates, shiftSpreads, withMaturity } from "../../market/scenarios";
import type { Model } from "../../products/tranche";

export interface Scenario {
  readonly quotes: MarketQuotes;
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
type Rule = readonly (readonly [number, number])[];

// prettier-ignore
const RULES = {
  slope: { both: [[-1, -0.5], [1, 0.5]], up: [[1, 2], [2, -0.5]], down: [[-1, -2], [-2, 0.5]] },
  bend: { both: [[-1, 1], [1, 1]], up: [[1, -5], [2, 4], [3, -1]] },
} satisfies Record<string, Record<string, Rule>>;

function stencilOf(rule: Rule, step: number, divisor: number, moved: (shift: number) => Scenario): Stencil {
  return rule.map(([multiple, weight]) => ({ ...moved(multiple * step), weight: weight / divisor }));
}

function canBootstrap({ quotes }: Scenario): boolean {
  try {
    return buildMarket(quotes).obligors.every(({ hazard }) => hazard.rates.every((rate) => rate >= 0));
  } catch (error) {
    if (error instanceof DeskError) return false;
    throw error;
  }
}

/** A value bends on the scale of the tightest spread, but a step far below the others would be lost in rounding. */
export function spreadStencil({ quotes, model }: Scenario, size: number, of: keyof typeof RULES): Stencil | undefined {
  const spreads = asParSpreads(quotes).names.flatMap(({ credit, defaulted }) =>
    !defaulted && credit?.kind === "spread" ? credit.points.map(({ value }) => value) : [],
  );
  if (spreads.length === 0) return undefined;
  const tightest = spreads.reduce((least, spread) => Math.min(least, spread));
  const mean = spreads.reduce((sum, spread) => sum + spread) / spreads.length;
  const step = size * Math.max(Math.min(10 * tightest, 3 * mean), mean, 1e-4);
  const moved = (shift: number): Scenario => ({ quotes: shiftSpreads(quotes, shift), model });
  const rule = step < tightest && canBootstrap(moved(-step)) ? RULES[of].both : RULES[of].up;
  return stencilOf(rule, step, of === "bend" ? step * step : step, moved);
}

/** The correlations of a model, or its tau, and the model with all of them moved. */
function dependenceOf(model: Model): { values: number[]; moved(shift: number): Model } | undefined {
  if ("points" in model) {
    return {
      values: model.points.map(({ correlation }) => correlation),
      moved: (shift) => ({
        points: model.points.map((point) => ({ ...point, correlation: point.correlation + shift })),
      }),
    };
  }
  const { generator, kendall } = familyOf(model.family);
  const { parameters } = model;
  const changed = (changes: Record<string, number>): Model => ({ ...model, parameters: { ...parameters, ...changes } });
  if (generator && kendall) {
    const tau = kendall.tau(parameters[kendall.key]);
    return { values: [tau], moved: (shift) => changed({ [kendall.key]: kendall.parameter(tau + shift) }) };
  }
  const keys = Object.keys(parameters).filter((key) => key.startsWith("rho"));
  if (keys.length === 0 || model.loadings || model.matrix) return undefined;
  return {
    values: keys.map((key) => parameters[key]),
    moved: (shift) => changed(Object.fromEntries(keys.map((key) => [key, parameters[key] + shift]))),
  };
}

/** Towards perfect dependence a value moves as a square root, so there it has no slope. */
export function correlationStencil({ quotes, model }: Scenario, size: number): Stencil | undefined {
  const dependence = dependenceOf(model);
  if (!dependence) return undefined;
  const sizes = dependence.values.map(Math.abs);
  const [least, most] = [Math.min(...sizes), Math.max(...sizes)];
  if (most > 1 - 1e-6) return undefined;
  const step = size * Math.min(1 - most, Math.max(least, 0.02));
  const rule = least > step ? RULES.slope.both : RULES.slope.up;
  return stencilOf(rule, step, step, (shift) => ({ quotes, model: dependence.moved(shift) }));
}

/** A note that is a little longer may have one more whole coupon, which is a leap and not a slope. */
function maturityStencil({ quotes, model }: Scenario, size: number): Stencil | undefined {
  const { maturity, convention, fullFirstCoupon } = quotes;
  const wanted = 0.1 * size * Math.min(maturity, 1);
  const step = convention.kind === "isda" ? Math.ceil(wanted * DAYS_A_YEAR) / DAYS_A_YEAR : wanted;
  const moved = (shift: number): Scenario => ({ quotes: withMaturity(quotes, maturity + shift), model });
  const coupons = (shift: number): number => buildMarket(moved(shift).quotes).schedule.periods.length;
  const leapsAt = (shift: number): boolean =>
    Boolean(fullFirstCoupon) && convention.kind === "textbook" && coupons(shift) !== coupons(0);
  const rule =
    maturity < 2.5 * step || leapsAt(-step) ? RULES.slope.up : leapsAt(step) ? RULES.slope.down : RULES.slope.both;
  return stencilOf(rule, step, step, moved);
}

/** `size` is how far each input moves, as a part of the scale on which the value bends. The error is its square. */
export function greekStencils(today: Scenario, size: number): Greeks<Stencil> {
  const { quotes, model } = today;
  const rateStep = size / Math.max(quotes.maturity, 1);
  const tomorrow = oneDayLater(quotes);
  return {
    gamma: spreadStencil(today, size, "bend"),
    correlation: correlationStencil(today, size),
    rate: stencilOf(RULES.slope.both, rateStep, rateStep, (shift) => ({ quotes: shiftRates(quotes, shift), model })),
    maturity: maturityStencil(today, size),
    theta: tomorrow && [{ quotes: tomorrow, model, weight: 1 }],
  };
}

/** The Greeks, given a way to each scenario's value less today's. */
export async function applyStencils(
  stencils: Greeks<Stencil>,
  change: (scenario: Scenario) => Promise<number>,
): Promise<Greeks<number>> {
  const found = Object.entries(stencils).map(async ([greek, stencil]) => {
    const terms = await Promise.all((stencil ?? []).map(async (point) => point.weight * (await change(point))));
    return [greek, stencil && terms.reduce((sum, term) => sum + term, 0)];
  });
  return Object.fromEntries(await Promise.all(found));
}
