// Every name's derivatives by quadrature, from one backward pass of the recursion at each node.
import { DeskError } from "../../errors";
import { largestSize } from "../../loss/integrand";
import { type Market, buildMarket } from "../../market/market";
import { sumOf } from "../../math/lists";
import { liveNames, probabilitiesAt } from "../../products/pool";
import type { Price } from "../../products/price";
import { type Accuracy, USUAL_ACCURACY } from "../../products/profile";
import type { Tranches } from "../../products/tranche";
import { planTranches } from "../../products/tranche-plan";
import type { Steps } from "../../steps";
import { basketSlopes } from "./basket-slopes";
import { type SlopeGoal, type ValueSlopes, allowedErrors, integrateSlopes } from "./integrate-slopes";
import type { NameSlopes } from "./name-risk";
import type { Holding } from "./position";
import { JUMP, LOADING, RECOVERY, type SlopeNames, hasLoading } from "./slope-profile";
import { trancheSlopes, withStatedRecovery } from "./tranche-slopes";

export interface SlopeRequest extends Holding {
  readonly price: Price;
  /** Whether the derivatives by loading are wanted. */
  readonly loadings: boolean;
  readonly accuracy?: Accuracy;
}

/** One part in 10,000 goes with the usual tolerance of a spread. */
export function relativeAccuracy(accuracy = USUAL_ACCURACY): number {
  return Math.min(Math.max((1e-4 * accuracy.absolute) / USUAL_ACCURACY.absolute, 1e-6), 0.05);
}

/** States × names of a split lattice. The backward pass keeps them all, in 16 bytes each. */
const MOST_KEPT = 1.2e7;
/** A derivative by recovery leaps as a loss crosses a strike, so a lattice finds it this much less exactly. */
const RECOVERY_ALLOWANCE = 30;

/** A split lattice errs as the square of its unit, so after a halving, a third of the change is left. */
function hasSettled(coarse: readonly number[], fine: readonly number[], count: number, relative: number): boolean {
  const allowed = allowedErrors(fine, relative);
  const byRecovery = Math.max(
    RECOVERY_ALLOWANCE * relative * largestSize(fine.slice(RECOVERY * count)),
    ...allowed.slice(-1),
  );
  return fine.every((value, k) => Math.abs(value - coarse[k]) / 2 <= (k < RECOVERY * count ? allowed[k] : byRecovery));
}

function* slopesOfTranche(
  deal: Tranches,
  holding: Holding,
  market: Market,
  live: SlopeNames,
  goal: SlopeGoal,
): Steps<ValueSlopes> {
  let coarse: ValueSlopes | undefined;
  for (let fineness = 1; ; fineness *= 2) {
    const plan = planTranches(deal, market.obligors, holding.model, { fineness, prefer: "exact" });
    if (plan.passes.some(({ lattice }) => lattice.states * live.names.length > MOST_KEPT)) {
      throw new DeskError(
        "The sensitivities do not settle, as the names' losses share no common unit. Round the notionals and " +
          "recoveries, or allow more with tolerance=.",
        "no-solution",
      );
    }
    const found = yield* integrateSlopes(trancheSlopes(deal, plan, live), live, market, holding.position, goal);
    if (!plan.passes.some(({ lattice }) => lattice.split)) return found;
    if (coarse && hasSettled(coarse.values, found.values, live.names.length, goal.relative)) return found;
    coarse = found;
  }
}

export function* slopesByQuadrature(request: SlopeRequest): Steps<(NameSlopes | undefined)[]> {
  const { deal, quotes, model, position, price } = request;
  const market = buildMarket(quotes);
  const { obligors, schedule } = market;
  const { names, positions } = liveNames(obligors);
  const loaded = positions.map((place) => request.loadings && hasLoading(model, place));
  const { maturity } = schedule;
  const live: SlopeNames = { names, positions, loaded, maturity, defaults: sumOf(probabilitiesAt(names, maturity)) };
  const goal = {
    relative: relativeAccuracy(request.accuracy),
    atStake: Math.min(price.taken, price.outstanding - price.taken) + 1e-9,
  };
  const slopes: (NameSlopes | undefined)[] = obligors.map(() => undefined);
  if (names.length === 0) return slopes;

  let found: ValueSlopes;
  if (deal.kind === "tranches")
    found = yield* slopesOfTranche(withStatedRecovery(deal, names[0]), request, market, live, goal);
  else if ("points" in model) throw new RangeError("A base correlation has no meaning for a basket.");
  else found = yield* integrateSlopes(basketSlopes(deal, obligors, live, model), live, market, position, goal);

  const pieces = found.byPiece();
  positions.forEach((place, i) => {
    const entry = (block: number): number => found.values[block * names.length + i];
    slopes[place] = {
      hazard: pieces[i],
      loading: loaded[i] ? entry(LOADING) : undefined,
      jump: entry(JUMP),
      recovery: entry(RECOVERY),
    };
  });
  return slopes;
}
