import type { PricingContext } from "../../context";
import { Refusal } from "../../errors";
import type { Curve } from "../../market/curve";
import type { Schedule } from "../../market/schedule";
import type { Steps } from "../../steps";
import { type Accuracy, PROBABILITY_TOLERANCE, allowedError } from "../accuracy";
import { type Legs, NO_LEGS } from "../price";
import { type Mesh, type MeshPlan, type Sketch, type WorstError, refineMesh, sketchMesh } from "./mesh";
import type { Profile } from "./profile";
import type { Segment } from "./segment";
import { type Discounting, discountingOf } from "./time-rule";

interface Assessment {
  /** For each schedule, then each contract. */
  readonly legs: Legs[][];
  readonly worst: WorstError | undefined;
  /** How many times the error from a lattice exceeds its share. Above 1, the legs are unfinished. */
  readonly latticeExcess: number;
}

export interface LegsResult extends Omit<Assessment, "worst"> {
  readonly mesh: Mesh;
}

/** What the legs are wanted for. */
export interface LegsRequest {
  readonly schedules: readonly Schedule[];
  readonly forwards: Curve;
  readonly accuracy: Accuracy;
  /** The mesh to begin with. */
  readonly start?: MeshPlan;
  readonly sketch?: Sketch;
}

export function assess(
  segments: readonly Pick<Segment, "legs">[],
  discountings: readonly Discounting[],
  outstanding: readonly number[],
  accuracy: Accuracy,
  { losesPrincipal }: Pick<Profile, "losesPrincipal">,
): Assessment {
  let worst: WorstError | undefined;
  let latticeExcess = 0;
  const legs = discountings.map(({ risklessAnnuity }, s) =>
    outstanding.map((left, k): Legs => {
      if (left === 0) return NO_LEGS;
      let protection = 0;
      let annuity = left * risklessAnnuity;
      let triggered = 0;
      let annuityError = 0;
      for (const { legs } of segments) {
        protection += legs[s].protection.value[k];
        annuity -= legs[s].forgone.value[k];
        triggered += legs[s].triggered[k];
        annuityError += legs[s].forgone.fromTime[k] + legs[s].forgone.fromFactors[k];
      }
      // An annuity that is lost in its own error says nothing of the spread, except that it needs more work.
      const scale = Math.max(Math.abs(annuity), annuityError, Number.MIN_VALUE);
      const spread = Math.max(Math.abs(protection), losesPrincipal ? triggered : 0) / scale;
      const bySegment: number[] = [];
      let fromTime = 0;
      let fromFactors = 0;
      let fromLattice = 0;
      for (const { legs } of segments) {
        const { protection: paid, forgone } = legs[s];
        bySegment.push((paid.fromTime[k] + spread * forgone.fromTime[k]) / scale);
        fromTime += bySegment[bySegment.length - 1];
        fromFactors += (paid.fromFactors[k] + spread * forgone.fromFactors[k]) / scale;
        fromLattice += (paid.fromLattice[k] + spread * forgone.fromLattice[k]) / scale;
      }
      const error = fromTime + fromFactors + fromLattice;
      const allowed = allowedError(accuracy, spread);
      // A finer lattice costs less than twice the dates, so it takes up the slack unless those must double anyway.
      const slack = allowed - fromTime - fromFactors;
      const share = slack > 0.3 * allowed ? slack : 0.8 * allowed;
      if (scale > 100 * annuityError) latticeExcess = Math.max(latticeExcess, fromLattice / share);
      if (!(error / allowed <= (worst?.excess ?? 1)))
        worst = { excess: error / allowed, allowed, fromFactors, bySegment };
      return { protection, annuity, triggered, error };
    }),
  );
  return { legs, worst, latticeExcess };
}

export function outOfReach({ excess, allowed }: WorstError): Refusal {
  if (!Number.isFinite(excess * allowed)) {
    const problem =
      "The contract is all but certain to end at once, so it has no spread. Check the maturity, the hazards and their units.";
    return new Refusal({ kind: "no-solution", problem });
  }
  const inBasisPoints = (spread: number): number => Number((1e4 * spread).toPrecision(2));
  return new Refusal({
    kind: "no-solution",
    problem: `The tolerance of ${inBasisPoints(allowed)} bp cannot be met. The error stays near ${inBasisPoints(excess * allowed)} bp.`,
    remedies: ["looser-tolerance", "simulate"],
  });
}

/** Integrates a profile against each schedule, until every spread is accurate. */
export function* integrateLegs(
  profile: Profile,
  outstanding: readonly number[],
  { schedules, forwards, accuracy, start, sketch }: LegsRequest,
  context: PricingContext,
): Steps<LegsResult> {
  const discountings = schedules.map((schedule) => discountingOf(schedule, forwards, context));
  if (sketch) {
    const mesh = yield* sketchMesh(profile, discountings, sketch);
    return { legs: assess(mesh.segments, discountings, outstanding, accuracy, profile).legs, latticeExcess: 0, mesh };
  }
  const shortest = Math.min(3, ...schedules.map(({ maturity }) => maturity));
  let latest!: Assessment;
  const mesh = yield* refineMesh(profile, discountings, {
    start: start ?? { tolerance: 0.1 * accuracy.absolute * shortest, stretches: [] },
    lastTolerance: PROBABILITY_TOLERANCE / 2,
    shortfall(segments) {
      latest = assess(segments, discountings, outstanding, accuracy, profile);
      return latest.latticeExcess > 1 ? undefined : latest.worst;
    },
    outOfReach,
  });
  return { legs: latest.legs, latticeExcess: latest.latticeExcess, mesh };
}
