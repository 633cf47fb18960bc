// The derivatives by every name of all the trades on one pool. Tranches take one backward sweep at each date.
import { PricingContext } from "../context";
import { addScaled, zeros } from "../loss/integrand";
import type { CappedPart } from "../loss/strikes";
import type { Schedule } from "../market/schedule";
import { singleName } from "../market/single-name";
import type { ResolvedUnderlying } from "../market/underlying";
import { sum } from "../math/lists";
import { USUAL_ACCURACY } from "../pricing/accuracy";
import { isLoanPool } from "../pricing/loans/loan-total";
import { type AmountPlan, type LatticeChoice, planAmounts } from "../pricing/quadrature/amount-plan";
import { integratePrices } from "../pricing/quadrature/price";
import { sampleDate } from "../pricing/quadrature/segment";
import { type TimeSpan, discountingOf } from "../pricing/quadrature/time-rule";
import { payoffOf, withContracts } from "../products/product";
import type { NameGradient } from "../risk/sensitivities/name-risk";
import { relativeAccuracy } from "../risk/sensitivities/position";
import { amountGradient, withMeanLevel } from "../risk/sensitivities/quadrature/amount-gradient";
import { BLOCKS, type GradientNames, HAZARD, JUMP } from "../risk/sensitivities/quadrature/gradient-profile";
import { type ValueGradient, shareAmongPieces } from "../risk/sensitivities/quadrature/integrate-gradient";
import {
  gradientNames,
  gradientsByName,
  gradientsByQuadrature,
  settledGradient,
} from "../risk/sensitivities/quadrature/name-gradients";
import type { Steps } from "../steps";
import type { Tranched } from "./book";
import { type BatchRequest, resolveBatch } from "./price-batch";

export interface NetRequest extends BatchRequest {
  readonly positions: readonly {
    readonly contract: number;
    readonly schedule: number;
    readonly coupon: number;
    readonly notional: number;
  }[];
}

type Gradients = (NameGradient | undefined)[];

/** Adds `scale` times a gradient to a sum of them. */
export function addGradient(total: NameGradient | undefined, own: NameGradient, scale = 1): NameGradient {
  return {
    hazard: Array.from(
      { length: Math.max(own.hazard.length, total?.hazard.length ?? 0) },
      (_, piece) => (total?.hazard[piece] ?? 0) + scale * (own.hazard[piece] ?? 0),
    ),
    loading: undefined,
    jump: (total?.jump ?? 0) + scale * own.jump,
    recovery: (total?.recovery ?? 0) + scale * own.recovery,
  };
}

/** A name that defaults now pays its loss, and its CDS is gone. */
function gradientsOfNames(
  { obligors, forwards, positions }: NetRequest,
  schedules: readonly Schedule[],
  context: PricingContext,
): Gradients {
  const total = sum(obligors.map(({ notional }) => notional));
  const gradients: Gradients = obligors.map(() => undefined);
  for (const { schedule, coupon, notional } of positions) {
    const contract = singleName(schedules[schedule], forwards, context);
    obligors.forEach(({ hazard, recovery, defaulted, notional: weight }, i) => {
      if (defaulted) return;
      const own = {
        hazard: contract.upfrontSlopes(hazard, recovery, coupon),
        loading: undefined,
        jump: 1 - recovery - contract.upfront(hazard, recovery, coupon),
        recovery: -contract.legs(hazard).defaultLeg,
      };
      gradients[i] = addGradient(gradients[i], own, (notional * weight) / total);
    });
  }
  return gradients;
}

function* gradientsOneByOne(
  request: NetRequest,
  { product, model }: Tranched,
  context: PricingContext,
): Steps<Gradients> {
  const { resolved, schedules } = resolveBatch(request, context);
  const gradients: Gradients = resolved.obligors.map(() => undefined);
  for (const { contract, schedule, coupon, notional } of request.positions) {
    const own = {
      product: withContracts(product, [contract]),
      model,
      resolved: { ...resolved, schedule: schedules[schedule] },
      accuracy: request.accuracy,
    };
    const [[price]] = (yield* integratePrices({ ...own, method: "quadrature" }, context)).prices;
    if (price.outstanding === 0) continue;
    const found = yield* gradientsByQuadrature(
      { ...own, price, position: { kind: "swap", coupon }, loadings: false },
      own.resolved,
      context,
    );
    found.forEach((gradient, i) => (gradients[i] = gradient && addGradient(gradients[i], gradient, notional)));
  }
  return gradients;
}

/** Derivatives are less smooth in time than prices, so they take this many times the dates. */
const MORE_DATES = 1.5;
const MOST_SAMPLED = 16;

/** Spans with their degrees, from the mesh that prices a sample of the trades. */
function* spansFor(
  request: NetRequest,
  { product, model }: Tranched,
  context: PricingContext,
): Steps<(TimeSpan & { degree: number })[]> {
  const { resolved, schedules } = resolveBatch(request, context);
  const sampled = <Item>(items: readonly Item[], most: number): Item[] =>
    items.filter((_, k) => (items.length - 1 - k) % Math.ceil(items.length / most) === 0);
  const sample = {
    product: withContracts(product, sampled([...product.contracts.keys()], MOST_SAMPLED)),
    schedules: [schedules[0], ...sampled(schedules.slice(1), 3)],
  };
  const { mesh } = yield* integratePrices(
    { ...sample, resolved, model, method: "quadrature", accuracy: request.accuracy ?? USUAL_ACCURACY, fineness: 1 },
    context,
  );
  return mesh.segments.map(({ start, end, samples }) => ({ start, end, degree: MORE_DATES * (samples.length - 1) }));
}

/** At each date, what the trades together gain for each unit that each total writes down of each contract. */
function netWeights(
  request: NetRequest,
  payments: readonly number[],
  spans: readonly (TimeSpan & { degree: number })[],
  context: PricingContext,
): Map<number, number[]> {
  const { schedules } = resolveBatch(request, context);
  const contracts = request.tranched!.product.contracts.length;
  const byDate = new Map<number, number[]>();
  const add = (time: number, contract: number, paid: number, stopped: number): void => {
    if (!byDate.has(time)) byDate.set(time, zeros(payments.length * contracts));
    payments.forEach((payment, total) => (byDate.get(time)![total * contracts + contract] += payment * paid + stopped));
  };
  for (const { contract, schedule, coupon, notional } of request.positions) {
    const discounting = discountingOf(schedules[schedule], request.forwards, context);
    // Time 0 stands for what a default now writes down at once.
    add(0, contract, notional, notional * coupon * discounting.risklessAnnuity);
    for (const span of spans.filter(({ start }) => start < schedules[schedule].maturity)) {
      const { discounted, forgone } = discounting.ruleOn(span, span.degree);
      for (let point = span.start > 0 ? 0 : 1; point <= span.degree; point++) {
        add(
          sampleDate(span, point, span.degree).time,
          contract,
          notional * discounted.weights[point],
          notional * coupon * forgone.weights[point],
        );
      }
    }
  }
  return byDate;
}

function weighted(plan: AmountPlan, weights: readonly number[], scale: number): AmountPlan {
  const scaled = <Part extends CappedPart>(parts: readonly Part[]): Part[] =>
    parts
      .filter(({ output }) => weights[output] !== 0)
      .map((part) => ({ ...part, coefficient: (part.coefficient * weights[part.output]) / scale }));
  const passes = plan.passes
    .map((pass) => ({ ...pass, parts: scaled(pass.parts) }))
    .filter(({ parts }) => parts.length > 0);
  return { ...plan, passes, means: scaled(plan.means) };
}

function* sweep(
  plan: AmountPlan,
  live: GradientNames,
  resolved: ResolvedUnderlying,
  byDate: ReadonlyMap<number, number[]>,
  allowed: number,
): Steps<ValueGradient> {
  const count = live.names.length;
  const values = zeros(BLOCKS * count);
  const pieces = live.names.map(({ hazard }) => zeros(hazard.rates.length));
  for (const [time, weights] of byDate) {
    const scale = sum(weights.map(Math.abs));
    if (scale === 0) continue;
    const profile = amountGradient(weighted(plan, weights, scale), live, resolved);
    if (time === 0) {
      profile.atOnce.writtenDown.forEach((part, i) => (values[JUMP * count + i] += scale * part));
      continue;
    }
    const { writtenDown } = yield* profile.sample({ time, inside: time, jacobian: 1 }, Math.min(allowed / scale, 1e-4));
    addScaled(values, writtenDown, scale);
    live.names.forEach(({ hazard }, i) =>
      shareAmongPieces(pieces[i], hazard, time, (scale * writtenDown[HAZARD * count + i]) / time),
    );
  }
  return { values, byPiece: () => pieces };
}

/** For each name of the pool, in amounts. The request's schedules ascend by maturity. */
export function* netGradients(request: NetRequest, context: PricingContext): Steps<Gradients> {
  const { tranched, obligors, positions } = request;
  const { resolved, schedules } = resolveBatch(request, context);
  if (!tranched) return gradientsOfNames(request, schedules, context);
  const live = gradientNames(obligors, resolved.schedule.maturity, () => false);
  if (live.names.length === 0) return obligors.map(() => undefined);
  const payoff = payoffOf(tranched.product, obligors);
  if (payoff.form === "ranks" || isLoanPool(resolved, tranched.model))
    return yield* gradientsOneByOne(request, tranched, context);

  const spans = yield* spansFor(request, tranched, context);
  const byDate = netWeights(
    request,
    payoff.totals.map(({ payment = 0 }) => payment),
    spans,
    context,
  );
  const [relative, levelled] = [relativeAccuracy(request.accuracy), withMeanLevel(resolved)];
  // Of each date's part, taking a hundredth of the smallest trade to be at stake.
  const allowed =
    (0.01 * relative * Math.min(...positions.map(({ notional }) => Math.abs(notional)))) / Math.sqrt(byDate.size);
  const planAt = (choice: LatticeChoice): AmountPlan => planAmounts(payoff.totals, levelled, tranched.model, choice);
  return gradientsByName(
    yield* settledGradient(planAt, live, relative, (plan) => sweep(plan, live, levelled, byDate, allowed)),
    live,
    obligors.length,
  );
}
