// Every name's derivatives by quadrature, from one backward pass of the recursion at each node.
import type { PricingContext } from "../../../context";
import type { Obligor } from "../../../market/obligor";
import type { ResolvedUnderlying } from "../../../market/underlying";
import { sum } from "../../../math/lists";
import { liveNames, probabilitiesAt } from "../../../pricing/live-names";
import { isLoanPool, needsTransforms } from "../../../pricing/loans/loan-total";
import { copulaAt } from "../../../pricing/model";
import { type AmountPlan, type LatticeChoice, planAmounts } from "../../../pricing/quadrature/amount-plan";
import { payoffOf } from "../../../products/product";
import type { Steps } from "../../../steps";
import { hasLoading } from "../loadings";
import type { NameGradient } from "../name-risk";
import { type GradientRequest, relativeAccuracy } from "../position";
import { amountGradient, withMeanLevel } from "./amount-gradient";
import { bumpedGradients } from "./bumped-gradient";
import { type GradientNames, type GradientProfile, JUMP, LOADING, RECOVERY } from "./gradient-profile";
import { type CheckedGradient, type TermGoal, type ValueGradient, integrateGradient } from "./integrate-gradient";
import { affordablePlan, gradientByLevels, hasSettled, isSplit } from "./lattice-levels";
import { loanGradient } from "./loan-gradient";
import { rankGradient } from "./rank-gradient";

/** Refines the lattices, where any is split, until the gradient that `integrate` finds afresh on each has settled. */
export function* settledGradient(
  planAt: (choice: LatticeChoice) => AmountPlan,
  live: GradientNames,
  relative: number,
  integrate: (plan: AmountPlan) => Steps<ValueGradient>,
): Steps<ValueGradient> {
  let coarse: ValueGradient | undefined;
  for (let fineness = 1; ; fineness *= 2) {
    const plan = affordablePlan(planAt, fineness, live);
    const found = yield* integrate(plan);
    if (!isSplit(plan) || (coarse && hasSettled(coarse.values, found.values, relative))) return found;
    coarse = found;
  }
}

/** The live names of a pool up to a maturity. `isLoaded` says whose derivative by loading is wanted. */
export function gradientNames(
  obligors: readonly Obligor[],
  maturity: number,
  isLoaded: (place: number) => boolean,
): GradientNames {
  const { names, positions } = liveNames(obligors);
  return {
    names,
    positions,
    loaded: positions.map(isLoaded),
    maturity,
    defaults: sum(probabilitiesAt(names, maturity)),
  };
}

/** For each of a pool's names. One that has defaulted has none. */
export function gradientsByName(
  found: ValueGradient,
  { names, positions, loaded }: GradientNames,
  count: number,
): (NameGradient | undefined)[] {
  const gradients = new Array<NameGradient | undefined>(count).fill(undefined);
  const pieces = found.byPiece();
  positions.forEach((place, i) => {
    const entry = (block: number): number => found.values[block * names.length + i];
    gradients[place] = {
      hazard: names[i].end === undefined ? pieces[i] : pieces[i].slice(0, -1),
      loading: loaded[i] ? entry(LOADING) : undefined,
      jump: entry(JUMP),
      recovery: entry(RECOVERY),
    };
  });
  return gradients;
}

export function* gradientsByQuadrature(
  request: GradientRequest,
  resolved: ResolvedUnderlying,
  context: PricingContext,
): Steps<(NameGradient | undefined)[]> {
  const { product, model, position, price } = request;
  const { obligors, schedule } = resolved;
  const live = gradientNames(obligors, schedule.maturity, (place) => request.loadings && hasLoading(model, place));
  if (live.names.length === 0) return obligors.map(() => undefined);
  const goal = {
    relative: relativeAccuracy(request.accuracy),
    atStake: Math.min(price.triggered, price.outstanding - price.triggered) + 1e-9,
  };
  const integrate = (profile: GradientProfile, term?: TermGoal): Steps<CheckedGradient> =>
    integrateGradient(profile, live, resolved, position, { ...goal, term }, context);

  const payoff = payoffOf(product, obligors);
  if (payoff.form === "ranks" && needsTransforms(obligors, model))
    return yield* bumpedGradients(request, resolved, context);
  if (payoff.form === "amounts" && isLoanPool(resolved, model)) {
    const found = yield* loanGradient(payoff.totals, model, resolved, position, goal, context);
    return gradientsByName(found, { ...live, loaded: [] }, obligors.length);
  }
  const levelled = withMeanLevel(resolved);
  const found = yield* payoff.form === "amounts"
    ? gradientByLevels(
        (choice) => planAmounts(payoff.totals, levelled, model, choice),
        live,
        goal.relative,
        (plan, term, refinement) => integrate(amountGradient(plan, live, levelled, refinement), term),
      )
    : integrate(rankGradient(payoff.totals[0], obligors, live, copulaAt(model, undefined)));
  return gradientsByName(found, live, obligors.length);
}
