import { DeskError } from "../errors";
import type { QuadratureMethod } from "../loss/payoffs";
import type { Curve } from "../market/curve";
import type { Obligor } from "../market/obligor";
import type { Schedule } from "../market/schedule";
import type { Steps } from "../steps";
import { BasketProfile } from "./basket";
import { type Deal, contractCount, outstandingOf } from "./deal";
import { type LegsResult, integrateLegs } from "./legs";
import type { MeshPlan } from "./mesh";
import { type Accuracy, type Profile, SPLIT_ACCURACY, USUAL_ACCURACY, nothingYet } from "./profile";
import type { Model, Tranches } from "./tranche";
import { planTranches } from "./tranche-plan";
import { TrancheProfile } from "./tranche-profile";

/** Everything that a price by quadrature depends on. Several schedules share one set of distributions. */
export interface QuadratureRequest {
  readonly deal: Deal;
  readonly obligors: readonly Obligor[];
  readonly forwards: Curve;
  readonly schedules: readonly Schedule[];
  /** A base correlation serves tranches only. */
  readonly model: Model;
  readonly method: QuadratureMethod;
  /** In place of the usual one. */
  readonly accuracy?: Accuracy;
  /** The mesh to begin with. Prices on one mesh and lattice err alike, so their differences are exact. */
  readonly start?: MeshPlan;
  /** Fixes a split lattice, whose error is then left out. */
  readonly fineness?: number;
}

export interface QuadratureResult extends Pick<LegsResult, "legs" | "mesh"> {
  /** For tranches, that of the lattices which proved fine enough. */
  readonly fineness?: number;
}

/** States × rows of a split lattice, past which a price would take minutes. */
const MOST_SPLIT_WORK = 4e7;
const MOST_SPLIT_STATES = 400_000;

function* trancheLegs(deal: Tranches, request: QuadratureRequest): Steps<QuadratureResult> {
  const { obligors, model, method, schedules, forwards, start } = request;
  const outstanding = outstandingOf(deal, obligors);
  for (let fineness = request.fineness ?? 1, excess = 0; ;) {
    const plan = planTranches(deal, obligors, model, { fineness, prefer: request.fineness ? "exact" : "quick" });
    const split = plan.passes.map(({ lattice }) => lattice).filter((lattice) => lattice.split);
    const accuracy = request.accuracy ?? (plan.hasCommonUnit ? USUAL_ACCURACY : SPLIT_ACCURACY);
    if (split.some(({ states, units }) => states > Math.min(MOST_SPLIT_STATES, MOST_SPLIT_WORK / units.length))) {
      throw new DeskError(
        `The tolerance cannot be met: the names' losses share no common unit, and the error stays ` +
          `${Math.ceil(excess)} times too large. Allow more with tolerance=, or round the notionals and recoveries.`,
        "no-solution",
      );
    }
    const profile = new TrancheProfile(deal, plan, method, request.fineness ? "trusted" : "judged");
    const { legs, mesh, latticeExcess } = yield* integrateLegs(profile, outstanding, {
      schedules,
      forwards,
      accuracy,
      start,
    });
    if (latticeExcess <= 1) return { legs, mesh, fineness };
    excess = latticeExcess;
    fineness *= Math.min(1.1 * Math.sqrt(excess), 16);
  }
}

/** With no name left, nothing more can happen. */
function settledProfile(size: number): Profile {
  return {
    size,
    shape: () => ({ knots: [], abrupt: false, inStep: [] }),
    hasFlows: false,
    taken: "paid",
    *sample() {
      yield;
      return nothingYet(size);
    },
  };
}

/** The legs of every contract of a deal, for each schedule, to the accuracy asked for. */
export function legsByQuadrature(request: QuadratureRequest): Steps<QuadratureResult> {
  const { deal, obligors, model, method, schedules, forwards, start, accuracy = USUAL_ACCURACY } = request;
  const integrate = (profile: Profile): Steps<LegsResult> =>
    integrateLegs(profile, outstandingOf(deal, obligors), { schedules, forwards, accuracy, start });
  if (obligors.every(({ defaulted }) => defaulted)) return integrate(settledProfile(contractCount(deal)));
  if (deal.kind === "tranches") return trancheLegs(deal, request);
  if ("points" in model) throw new RangeError("A base correlation has no meaning for a basket.");
  return integrate(new BasketProfile(deal, obligors, model, method));
}
