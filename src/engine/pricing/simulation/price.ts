import type { PricingContext } from "../../context";
import { selectNames } from "../../copulas/copula";
import { defaultProbability } from "../../market/curve";
import { type ResolvedUnderlying, type Underlying, resolve } from "../../market/underlying";
import { type Payoff, outstandingOf } from "../../products/payoff";
import { type Product, payoffOf } from "../../products/product";
import {
  type Estimated,
  chanceOfPath,
  exactly,
  meanOf,
  plus,
  ratio,
  standardError,
  unseenChance,
} from "../../simulation/estimate";
import { Events } from "../../simulation/events";
import { LatentNames } from "../../simulation/latent-names";
import type { PathModel } from "../../simulation/model";
import { type Sums, sumPaths } from "../../simulation/paths";
import { planPaths } from "../../simulation/pilot";
import type { Sampling, Stretch } from "../../simulation/sampling";
import { TimeValues } from "../../simulation/time-values";
import type { Steps } from "../../steps";
import type { Model } from "../model";
import { type Outcomes, SHORT_OF_ROUNDING, largestSum, nameAmounts, outcomesOf, rowAmounts } from "../outcomes";
import { type Legs, NO_LEGS, type Price, pricesOf } from "../price";
import { discountingOf } from "../quadrature/time-rule";
import { FORGONE, LEG_SUMS, PathLegs, PROTECTION, TRIGGERED } from "./path-legs";
import { type PathSlice, type PathTotal, slicePayoff } from "./slices";

export interface SimulatedPriceRequest {
  readonly product: Product;
  readonly underlying: Underlying;
  readonly model: Model;
  readonly sampling: Sampling;
}

/** One copula's paths, and what is measured on them. All passes of a plan draw the same random numbers. */
export interface PathPass {
  readonly model: PathModel;
  readonly totals: readonly PathTotal[];
}

/** All that a block of paths needs, as plain data. */
export interface PricePlan {
  readonly product: Product;
  readonly resolved: ResolvedUnderlying;
  readonly sampling: Sampling;
  readonly passes: readonly PathPass[];
  readonly risklessAnnuity: number;
  /** For each contract, the most protection that one path could pay: 0 where defaults cannot reach it. */
  readonly mostPaid: readonly number[];
  /** The same among the names that no tilt favours, which may never be seen to trigger it. */
  readonly mostUnseen: readonly number[];
}

/** Each name's chance of default by maturity, and what it then adds to the first total, which paths are tilted by. */
export function pathTargets(
  { totals }: Payoff,
  rows: Outcomes,
  maturity: number,
): Pick<PathModel, "probabilities" | "amounts"> {
  return {
    probabilities: rows.names.map(({ hazard }) => defaultProbability(hazard, maturity)),
    amounts: nameAmounts(rows, totals[0].amount),
  };
}

/** What each name's default can pay. */
export function stakesOf(amounts: readonly number[], { payments }: PathPass["totals"][number]): number[] {
  const levels = payments!.length / amounts.length;
  return amounts.map((amount, i) => amount * payments![i * levels]);
}

export function* planPrice(
  { product, underlying, model, sampling }: SimulatedPriceRequest,
  context: PricingContext,
): Steps<PricePlan> {
  const resolved = resolve(underlying, context);
  const { obligors, schedule, forwards } = resolved;
  const payoff = payoffOf(product, obligors);
  const rows = outcomesOf(resolved);
  const { probabilities, amounts } = pathTargets(payoff, rows, schedule.maturity);
  const atRisk = rowAmounts(rows, payoff.totals[0]).filter(
    (_, row) => probabilities[Math.floor(row / rows.levels)] > 0,
  );
  const reach = largestSum(atRisk, rows.levels) * SHORT_OF_ROUNDING;
  const [mostPaid, mostUnseen] = [0, 0].map(() => new Array<number>(product.contracts.length).fill(0));
  const passes: PathPass[] = [];
  for (const { copula, totals } of slicePayoff(payoff, resolved, rows, model)) {
    const reachable = totals[0].slices.filter(({ low }) => low < reach);
    const stated = { copula: selectNames(copula, rows.positions), probabilities, amounts };
    const triggers = reachable.map(({ low }) => low);
    const { plain, tilted, rareFrom } = yield* planPaths(stated, triggers, sampling, stakesOf(amounts, totals[0]));
    const largestPayment = (without: readonly number[] = []): number =>
      totals[0].payments!.reduce(
        (most, one, row) => (without.includes(Math.floor(row / rows.levels)) ? most : Math.max(most, one)),
        0,
      );
    const [paid, unseen] = [largestPayment(), largestPayment(tilted?.favoured)];
    for (const { contract } of reachable) [mostPaid[contract], mostUnseen[contract]] = [paid, unseen];
    const rare = new Set(reachable.filter(({ low }) => low >= rareFrom).map(({ contract }) => contract));
    for (const own of tilted ? [plain, tilted] : [plain]) {
      const isOwn = ({ contract }: PathSlice): boolean => rare.has(contract) === (own === tilted);
      const ownTotals = totals.map((total) => ({ ...total, slices: total.slices.filter(isOwn) }));
      if (ownTotals.some(({ slices }) => slices.length > 0)) passes.push({ model: own, totals: ownTotals });
    }
  }
  return {
    product,
    resolved,
    sampling,
    passes,
    mostPaid,
    mostUnseen,
    risklessAnnuity: discountingOf(schedule, forwards, context).risklessAnnuity,
  };
}

/** For each pass, the sums of every contract's legs over a stretch of paths. */
export function* sumLegs({ product, resolved, sampling, passes }: PricePlan, stretch: Stretch): Steps<Sums[]> {
  const { names, cumulative } = outcomesOf(resolved);
  const hazards = names.map(({ hazard }) => hazard);
  const events = new Events(hazards, cumulative, resolved.schedule.maturity);
  const values = new TimeValues(resolved.schedule, resolved.forwards);
  const found: Sums[] = [];
  for (const { model, totals } of passes) {
    const legs = new PathLegs(totals, events, values);
    const sums = yield* sumPaths(new LatentNames(model), sampling, stretch, legs);
    found.push(sums.map((row) => legs.byContract(row, product.contracts.length)));
  }
  return found;
}

/** A base correlation's two ends may cross by this many standard errors before that counts as an arbitrage. */
const NOISE = 4;

function unlessNoise(estimated: Estimated): number {
  return estimated.value < 0 && estimated.value > -NOISE * standardError(estimated) ? 0 : estimated.value;
}

/** The prices that a run's sums give. */
export function simulatedPrices(plan: PricePlan, sums: readonly Sums[]): Price[] {
  const { product, resolved, passes, risklessAnnuity, mostPaid, mostUnseen } = plan;
  const payoff = payoffOf(product, resolved.obligors);
  const legs = outstandingOf(payoff, resolved.obligors).map((left, k): Legs => {
    if (left === 0) return NO_LEGS;
    const mean = (leg: number): Estimated =>
      sums.reduce((total, pass) => plus(total, meanOf(pass, LEG_SUMS * k + leg)), exactly(0));
    const [protection, annuity] = [mean(PROTECTION), plus(exactly(left * risklessAnnuity), mean(FORGONE), -1)];
    const unseen = sums.map((pass, p) => unseenChance(pass, LEG_SUMS * k + TRIGGERED, passes[p].model));
    const missed = mostPaid[k] > 0 ? (left * mostPaid[k] * Math.min(...unseen)) / annuity.value : 0;
    const triggered = unlessNoise(mean(TRIGGERED));
    // No tilt moves the order of defaults, so the name that pays the most may never have been the one to trigger.
    const excess = triggered > 0 ? mostUnseen[k] - protection.value / triggered : 0;
    const pathChance = sums.reduce(
      (most, pass, p) => Math.max(most, chanceOfPath(pass, LEG_SUMS * k + TRIGGERED, passes[p].model)),
      0,
    );
    return {
      protection: unlessNoise(protection),
      annuity: annuity.value,
      triggered,
      error: Math.max(
        Math.hypot(standardError(ratio(protection, annuity)), missed),
        (excess * pathChance) / annuity.value,
      ),
    };
  });
  return pricesOf(payoff, resolved, legs);
}
