import { PricingContext } from "../context";
import type { QuadratureMethod } from "../loss/payoffs";
import { type Convention, scheduleOf } from "../market/convention";
import { type Obligor, asLoans } from "../market/obligor";
import { constituentsOf } from "../market/pool";
import type { Schedule, ScheduleTerms } from "../market/schedule";
import { singleName } from "../market/single-name";
import type { ResolvedUnderlying } from "../market/underlying";
import { sum } from "../math/lists";
import type { Price } from "../pricing/price";
import { integratePrices } from "../pricing/quadrature/price";
import { relativeAccuracy } from "../risk/sensitivities/position";
import { type Discretisation, discretise } from "../risk/sensitivities/quadrature/scenario-values";
import type { Steps } from "../steps";
import type { TradeBatch } from "./batches";
import { type Book, NO_PRICE, type Tranched } from "./book";

/** A batch on curves that are already built, as plain data. Its prices depend on nothing else. */
export interface BatchRequest
  extends Discretisation, Pick<ResolvedUnderlying, "obligors" | "forwards" | "recoveryLevels"> {
  readonly tranched?: Tranched;
  readonly convention: Convention;
  readonly terms: readonly ScheduleTerms[];
  readonly method: QuadratureMethod;
}

/** `obligors` are those of the book's whole market. */
export function batchRequest(
  { market, premium }: Book,
  { pool, tranched, maturities }: TradeBatch,
  obligors: readonly Obligor[],
  method: QuadratureMethod,
): BatchRequest {
  const { forwards, convention } = market;
  const terms = maturities.map((maturity) => ({ ...premium, maturity }));
  return {
    obligors: tranched ? asLoans(constituentsOf(pool, obligors)) : constituentsOf(pool, obligors),
    recoveryLevels: pool.recoveryLevels,
    forwards,
    convention,
    terms,
    tranched,
    method,
  };
}

/** The underlying up to the last maturity, and the schedule of each. */
export function resolveBatch(
  { obligors, recoveryLevels, forwards, convention, terms }: BatchRequest,
  context: PricingContext,
): { resolved: ResolvedUnderlying; schedules: Schedule[] } {
  const schedules = terms.map((own) => scheduleOf(convention, own, context));
  return { resolved: { obligors, recoveryLevels, forwards, schedule: schedules.at(-1)! }, schedules };
}

/** The names' CDS, each weighted by its share of the original notional. */
function priceNames({ obligors, forwards }: ResolvedUnderlying, schedule: Schedule, context: PricingContext): Price {
  const contract = singleName(schedule, forwards, context);
  const total = sum(obligors.map(({ notional }) => notional));
  let [protection, annuity, outstanding] = [0, 0, 0];
  for (const { hazard, recovery, notional, defaulted } of obligors) {
    if (defaulted) continue;
    const legs = contract.legs(hazard);
    protection += (notional / total) * (1 - recovery) * legs.defaultLeg;
    annuity += (notional / total) * legs.annuity;
    outstanding += notional / total;
  }
  return { ...NO_PRICE, protection, annuity, outstanding, accrued: outstanding * schedule.rebate };
}

/** For each schedule, then each contract. */
export function* priceBatch(request: BatchRequest, context: PricingContext): Steps<Price[][]> {
  const { tranched, method, accuracy, start, fineness } = request;
  const { resolved, schedules } = resolveBatch(request, context);
  if (!tranched) return schedules.map((schedule) => [priceNames(resolved, schedule, context)]);
  return (yield* integratePrices({ ...tranched, resolved, schedules, method, accuracy, start, fineness }, context))
    .prices;
}

/** A mesh for the batch's prices in nearby markets. */
export function* discretiseBatch(request: BatchRequest, context: PricingContext): Steps<Discretisation> {
  const { tranched, method, accuracy } = request;
  if (!tranched) return {};
  const prices = (yield* priceBatch(request, context)).flat();
  const { mesh } = yield* discretise(
    { ...tranched, ...resolveBatch(request, context), method },
    prices,
    Math.max(relativeAccuracy(accuracy), 1e-5),
    context,
  );
  return mesh;
}
