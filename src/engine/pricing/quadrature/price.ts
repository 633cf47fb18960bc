import type { PricingContext } from "../../context";
import { Refusal } from "../../errors";
import type { Lattice } from "../../loss/lattice";
import type { QuadratureMethod } from "../../loss/payoffs";
import { type Obligor, runsOff } from "../../market/obligor";
import type { Schedule } from "../../market/schedule";
import { type ResolvedUnderlying, type Underlying, resolve } from "../../market/underlying";
import { isSameValue } from "../../math/same-value";
import { type Payoff, type Total, outstandingOf } from "../../products/payoff";
import { type Product, payoffOf } from "../../products/product";
import type { Steps } from "../../steps";
import { type Accuracy, SPLIT_ACCURACY, USUAL_ACCURACY } from "../accuracy";
import { LoanProfile } from "../loans/loan-profile";
import { LoanTotal, isLoanPool, needsTransforms } from "../loans/loan-total";
import { type RunOffTotal, integrateRunOff } from "../loans/run-off-legs";
import { type Model, copulaAt } from "../model";
import { type Price, pricesOf } from "../price";
import { type AmountPlan, planAmounts } from "./amount-plan";
import { AmountProfile } from "./amount-profile";
import { integrateLegs } from "./legs";
import type { Mesh, MeshPlan, Sketch } from "./mesh";
import { type Profile, nothingYet } from "./profile";
import { RankProfile } from "./rank-profile";

/** Everything that a price by quadrature depends on. Several schedules share one set of distributions. */
export interface QuadratureRequest {
  readonly product: Product;
  readonly resolved: ResolvedUnderlying;
  /** In place of the underlying's own. */
  readonly schedules?: readonly Schedule[];
  readonly model: Model;
  readonly method: QuadratureMethod;
  /** In place of the usual one. */
  readonly accuracy?: Accuracy;
  /** The mesh to begin with. Prices on one mesh and lattice err alike, so their differences are exact. */
  readonly start?: MeshPlan;
  /** For a solver's trials: quick prices that are smooth in the model, and meet no accuracy. */
  readonly sketch?: Sketch;
  /** Fixes a split lattice, whose error is then left out. */
  readonly fineness?: number;
}

export interface QuadratureResult {
  /** For each schedule, then each contract. */
  readonly prices: Price[][];
  readonly mesh: Mesh;
  /** That of the lattices which proved fine enough, where the payoff has any. */
  readonly fineness?: number;
}

/** States × rows of a split lattice, past which a price would take minutes. */
const MOST_SPLIT_WORK = 4e7;
const MOST_SPLIT_STATES = 400_000;

/** With no name left, nothing more can happen. */
function settledProfile(size: number): Profile {
  return {
    size,
    shape: () => ({ knots: [], abrupt: false, inStep: [] }),
    hasFlows: false,
    triggered: "paid",
    *sample() {
      yield;
      return nothingYet(size);
    },
  };
}

function checkAffordable({ passes }: AmountPlan, excess: number): void {
  const isTooLarge = ({ split, states, units }: Lattice): boolean =>
    split && states > Math.min(MOST_SPLIT_STATES, MOST_SPLIT_WORK / units.length);
  if (!passes.some(({ lattice }) => isTooLarge(lattice))) return;
  throw new Refusal({
    kind: "no-solution",
    problem:
      "The tolerance cannot be met: the names' losses share no common unit, and the error stays " +
      `${Math.ceil(excess)} times too large. Rounder notionals and recoveries would have one.`,
    remedies: ["looser-tolerance"],
  });
}

/** Whether a payoff is priced without a split lattice or a series, whose errors only a finer one reduces. */
export function hasCommonUnit(payoff: Payoff, resolved: ResolvedUnderlying, model: Model): boolean {
  if (payoff.form === "ranks") return true;
  return !isLoanPool(resolved, model) && planAmounts(payoff.totals, resolved, model, { fineness: 1, prefer: "exact" }).hasCommonUnit;
}

/** A profile, and whether it is free of the error that a split lattice or a series has. */
interface Prepared {
  readonly profile: Profile;
  readonly isExact: boolean;
}

/** `excess` is that of the last, coarser try. */
function prepare(
  payoff: Payoff,
  request: QuadratureRequest,
  fineness: number,
  excess: number,
  context: PricingContext,
): Prepared {
  const { resolved, model, method } = request;
  const { obligors } = resolved;
  const trust = request.fineness ? "trusted" : "judged";
  if (obligors.every(({ defaulted }) => defaulted))
    return { profile: settledProfile(payoff.totals[0].slices.length), isExact: true };
  if (needsTransforms(obligors, model) || payoff.totals[0].repaid) {
    const profile = new LoanProfile(payoff.totals, resolved, model, fineness, trust);
    return { profile, isExact: profile.totals.every((total) => total.isExact(resolved.schedule.maturity)) };
  }
  if (payoff.form === "ranks")
    return {
      profile: new RankProfile(payoff.totals[0], obligors, copulaAt(model, undefined), method, context),
      isExact: true,
    };
  const plan = planAmounts(payoff.totals, resolved, model, { fineness, prefer: request.fineness ? "exact" : "quick" });
  checkAffordable(plan, excess);
  return { profile: new AmountProfile(plan, method, trust, context), isExact: plan.hasCommonUnit };
}

/** Every contract of a product on each schedule, to the accuracy asked for. Lattices are refined until they do. */
export function* integratePrices(request: QuadratureRequest, context: PricingContext): Steps<QuadratureResult> {
  const { product, resolved, model, start, sketch, schedules = [resolved.schedule] } = request;
  const { obligors, forwards } = resolved;
  const payoff = payoffOf(product, obligors);
  const outstanding = outstandingOf(payoff, obligors);
  const isRunOff =
    payoff.form === "amounts" && runsOff(obligors, Math.max(...schedules.map(({ maturity }) => maturity)));
  // Where loans run off, each total is integrated on its own.
  const parts: Payoff[] = isRunOff ? payoff.totals.map((total) => ({ form: "amounts", totals: [total] })) : [payoff];
  for (let fineness = request.fineness ?? 1, excess = 0; ;) {
    const prepared = parts.map((part) => prepare(part, request, fineness, excess, context));
    const accuracy = request.accuracy ?? (prepared.every(({ isExact }) => isExact) ? USUAL_ACCURACY : SPLIT_ACCURACY);
    const wanted = { schedules, forwards, accuracy, start, sketch };
    const runOffTotal = (total: Total<number | undefined>, j: number): RunOffTotal => {
      const loans = new LoanTotal(total, obligors, model, fineness);
      return { payment: total.payment, profile: prepared[j].profile, meanAt: (time) => loans.meanAt(time) };
    };
    const { legs, mesh, latticeExcess } = yield* isRunOff
      ? integrateRunOff(payoff.totals.map(runOffTotal), outstanding, resolved, wanted, context)
      : integrateLegs(prepared[0].profile, outstanding, wanted, context);
    if (latticeExcess <= 1) {
      const prices = schedules.map((schedule, s) => pricesOf(payoff, { ...resolved, schedule }, legs[s]));
      return { prices, mesh, fineness: payoff.form === "amounts" ? fineness : undefined };
    }
    excess = latticeExcess;
    // A series mostly gains much faster than a lattice does.
    fineness *= isLoanPool(resolved, model)
      ? Math.min(1.5 * Math.sqrt(excess), 2.5)
      : Math.min(1.1 * Math.sqrt(excess), 16);
  }
}

/** A product under one model, on one or more underlyings. */
export interface PriceRequest extends Pick<QuadratureRequest, "product" | "model" | "method" | "accuracy"> {
  readonly underlyings: readonly Underlying[];
}

/** Equal but for the schedule, and for the rounding of a bootstrap. */
function shareDates(resolved: ResolvedUnderlying, other: ResolvedUnderlying): boolean {
  const apartFromRates = ({ obligors, ...rest }: ResolvedUnderlying): unknown => [
    { ...rest, schedule: undefined },
    obligors.map((name) => ({ ...name, hazard: name.hazard.knots })),
  ];
  const isClose = ({ hazard }: Obligor, name: number): boolean =>
    hazard.rates.every((rate, j) => Math.abs(rate - other.obligors[name]?.hazard.rates[j]) <= 1e-13 * rate);
  return resolved.obligors.every(isClose) && isSameValue(apartFromRates(resolved), apartFromRates(other));
}

/** Prices for each underlying, then each contract. Those that differ only in their schedule share their dates. */
export function* priceByQuadrature(request: PriceRequest, context: PricingContext): Steps<Price[][]> {
  const { product, underlyings, model, method, accuracy } = request;
  const all = underlyings.map((underlying) => resolve(underlying, context));
  const prices: Price[][] = [];
  for (const [first, resolved] of all.entries()) {
    if (prices[first]) continue;
    const group = [...all.keys()].filter((j) => j === first || (j > first && shareDates(resolved, all[j])));
    const schedules = group.map((j) => all[j].schedule);
    const found = yield* integratePrices({ product, resolved, schedules, model, method, accuracy }, context);
    group.forEach((j, s) => (prices[j] = found.prices[s]));
  }
  return prices;
}
