import { selectNames } from "../copulas/copula";
import { defaultProbability } from "../market/curve";
import { type Market, buildMarket } from "../market/market";
import type { MarketQuotes } from "../market/quotes";
import { type Estimated, exactly, meanOf, plus, ratio, standardError, unseenChance } from "../simulation/estimate";
import { Events } from "../simulation/events";
import { LatentNames } from "../simulation/latent-names";
import type { PathModel } from "../simulation/model";
import { type Sums, sumPaths } from "../simulation/paths";
import { planPaths } from "../simulation/pilot";
import type { Sampling, Stretch } from "../simulation/sampling";
import { TimeValues } from "../simulation/time-values";
import type { Steps } from "../steps";
import { type Deal, contractCount, outstandingOf } from "./deal";
import { FORGONE, LEG_SUMS, PROTECTION, PathLegs, TAKEN } from "./path-legs";
import { type Price, pricesOf } from "./price";
import type { Legs } from "./profile";
import { type Slice, type Total, sliceDeal } from "./slices";
import { discountingOf } from "./time-rule";
import { type Model, amountOf } from "./tranche";
import { type Rows, SHORT_OF_ROUNDING, largestSum, rowsOf } from "./tranche-plan";

export interface SimulatedPriceRequest {
  readonly deal: Deal;
  readonly quotes: MarketQuotes;
  readonly model: Model;
  readonly sampling: Sampling;
}

/** One copula's paths, and what is measured on them. All passes of a plan draw the same random numbers. */
export interface Pass {
  readonly model: PathModel;
  readonly totals: readonly Total[];
}

/** All that a block of paths needs, as plain data. */
export interface PricePlan {
  readonly deal: Deal;
  readonly market: Market;
  readonly sampling: Sampling;
  readonly passes: readonly Pass[];
  readonly risklessAnnuity: number;
  /** For each contract, the most protection that one path could pay: 0 where defaults cannot reach it. */
  readonly mostPaid: readonly number[];
}

export function rowsOfDeal(deal: Deal, { obligors }: Market): Rows {
  return rowsOf(obligors, deal.kind === "tranches" ? deal.recoveryLevels : undefined);
}

export function pathsOfDeal(
  { kind }: Deal,
  { schedule }: Market,
  { names, shares }: Rows,
): Pick<PathModel, "probabilities" | "amounts"> {
  return {
    probabilities: names.map(({ hazard }) => defaultProbability(hazard, schedule.maturity)),
    amounts: names.map(({ recovery }, i) => (kind === "basket" ? 1 : amountOf("loss", shares[i], recovery))),
  };
}

export function* planPrice({ deal, quotes, model, sampling }: SimulatedPriceRequest): Steps<PricePlan> {
  const market = buildMarket(quotes);
  const { obligors, schedule, forwards } = market;
  const rows = rowsOfDeal(deal, market);
  const { probabilities, amounts } = pathsOfDeal(deal, market, rows);
  const atRisk = (deal.kind === "basket" ? amounts : rows.amounts("loss")).filter(
    (_, row) => probabilities[Math.floor(row / rows.outcomes)] > 0,
  );
  const reach = largestSum(atRisk, rows.outcomes) * SHORT_OF_ROUNDING;
  const mostPaid = new Array<number>(contractCount(deal)).fill(0);
  const passes: Pass[] = [];
  for (const { copula, totals } of sliceDeal(deal, obligors, rows, model, schedule.maturity)) {
    const reachable = totals[0].slices.filter(({ low }) => low < reach);
    const payment = totals[0].payments!.reduce((most, one) => Math.max(most, one), 0);
    for (const { contract } of reachable) mostPaid[contract] = payment;
    const stated = { copula: selectNames(copula, rows.positions), probabilities, amounts };
    const triggers = reachable.map(({ low }) => low);
    const { plain, tilted, rareFrom } = yield* planPaths(stated, triggers, sampling);
    const rare = new Set(reachable.filter(({ low }) => low >= rareFrom).map(({ contract }) => contract));
    for (const own of tilted ? [plain, tilted] : [plain]) {
      const isOwn = ({ contract }: Slice): boolean => rare.has(contract) === (own === tilted);
      const ownTotals = totals.map((total) => ({ ...total, slices: total.slices.filter(isOwn) }));
      if (ownTotals.some(({ slices }) => slices.length > 0)) passes.push({ model: own, totals: ownTotals });
    }
  }
  return {
    deal,
    market,
    sampling,
    passes,
    mostPaid,
    risklessAnnuity: discountingOf(schedule, forwards).risklessAnnuity,
  };
}

/** For each pass, the sums of every contract's legs over a stretch of paths. */
export function* sumLegs({ deal, market, sampling, passes }: PricePlan, stretch: Stretch): Steps<Sums[]> {
  const { names, cumulative } = rowsOfDeal(deal, market);
  const hazards = names.map(({ hazard }) => hazard);
  const events = new Events(hazards, cumulative, market.schedule.maturity);
  const values = new TimeValues(market.schedule, market.forwards);
  const found: Sums[] = [];
  for (const { model, totals } of passes) {
    const legs = new PathLegs(totals, events, values);
    const sums = yield* sumPaths(new LatentNames(model), sampling, stretch, legs);
    found.push(sums.map((row) => legs.byContract(row, contractCount(deal))));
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
  const { deal, market, passes, risklessAnnuity, mostPaid } = plan;
  const legs = outstandingOf(deal, market.obligors).map((left, k): Legs => {
    if (left === 0) return { protection: 0, annuity: 0, taken: 0, error: 0 };
    const mean = (leg: number): Estimated =>
      sums.reduce((total, pass) => plus(total, meanOf(pass, LEG_SUMS * k + leg)), exactly(0));
    const [protection, annuity] = [mean(PROTECTION), plus(exactly(left * risklessAnnuity), mean(FORGONE), -1)];
    const unseen = sums.map((pass, p) => unseenChance(pass, LEG_SUMS * k + TAKEN, passes[p].model));
    const missed = mostPaid[k] > 0 ? (left * mostPaid[k] * Math.min(...unseen)) / annuity.value : 0;
    return {
      protection: unlessNoise(protection),
      annuity: annuity.value,
      taken: unlessNoise(mean(TAKEN)),
      error: Math.hypot(standardError(ratio(protection, annuity)), missed),
    };
  });
  return pricesOf(deal, market, legs);
}
