// A gradient on split lattices, as that on coarse ones plus the change that each refinement makes. A change is small,
// and needs few digits of its own. So the larger a lattice is, the fewer dates and nodes it is used at.
import { Refusal } from "../../../errors";
import { largestSize } from "../../../loss/integrand";
import type { Lattice } from "../../../loss/lattice";
import { mean } from "../../../math/lists";
import type { AmountPlan, LatticeChoice } from "../../../pricing/quadrature/amount-plan";
import type { Steps } from "../../../steps";
import type { Refinement } from "./amount-gradient";
import { BLOCKS, type GradientNames, RECOVERY } from "./gradient-profile";
import { type CheckedGradient, LEAST_ERROR, type TermGoal, allowedErrors } from "./integrate-gradient";

/** States × names of a split lattice. The backward pass keeps them all, in 16 bytes each. */
const MOST_KEPT = 1.2e7;
/** A derivative by recovery leaps as a loss crosses a strike, so a lattice finds it this much less exactly. */
const RECOVERY_ALLOWANCE = 30;
/** The fineness on which the whole gradient is found. */
const COARSEST = 1 / 4;

type Planner = (choice: LatticeChoice) => AmountPlan;

export const isSplit = ({ passes }: AmountPlan): boolean => passes.some(({ lattice }) => lattice.split);

export function affordablePlan(planAt: Planner, fineness: number, { names }: GradientNames): AmountPlan {
  const plan = planAt({ fineness, prefer: "exact" });
  if (plan.passes.every(({ lattice }) => lattice.states * names.length <= MOST_KEPT)) return plan;
  throw new Refusal({
    kind: "no-solution",
    problem:
      "The sensitivities do not settle, as the names' losses share no common unit. Rounder notionals and recoveries would have one.",
    remedies: ["looser-tolerance"],
  });
}

/** As `allowedErrors`, but a derivative by recovery is judged by the largest, as on these lattices it must be anyway. */
function allowedWhenSplit(values: readonly number[], relative: number): number[] {
  const first = (RECOVERY * values.length) / BLOCKS;
  const allowed = allowedErrors(values, relative);
  return allowed.fill(largestSize(allowed.slice(first)), first);
}

/** A split lattice errs as the square of its unit, so after a halving, a third of the change is left. */
export function hasSettled(coarse: readonly number[], fine: readonly number[], relative: number): boolean {
  const count = fine.length / BLOCKS;
  const allowed = allowedErrors(fine, relative);
  const byRecovery = Math.max(
    RECOVERY_ALLOWANCE * relative * largestSize(fine.slice(RECOVERY * count)),
    ...allowed.slice(-1),
  );
  return fine.every((value, k) => Math.abs(value - coarse[k]) / 2 <= (k < RECOVERY * count ? allowed[k] : byRecovery));
}

/** The most that refining is expected to change a gradient by, as a part of it: (unit / mean amount)² / 8. */
function expectedChange({ passes }: AmountPlan): number {
  const coarseness = ({ split, units, fractions }: Lattice): number =>
    split ? 1 / (mean(units) + mean(fractions)) : 0;
  return Math.min(1, Math.max(...passes.map(({ lattice }) => coarseness(lattice))) ** 2 / 8);
}

const added = (one: readonly number[], other: readonly number[]): number[] => one.map((value, k) => value + other[k]);

function withChange(coarse: CheckedGradient, change: CheckedGradient): CheckedGradient {
  return {
    values: added(coarse.values, change.values),
    errors: added(coarse.errors, change.errors),
    stretches: coarse.stretches,
    byPiece() {
      const changes = change.byPiece();
      return coarse.byPiece().map((pieces, name) => added(pieces, changes[name]));
    },
  };
}

/** Whether no block has changed by more than this part of its largest entry, on which the change's rules rested. */
function isWithin(size: number, change: readonly number[], whole: readonly number[]): boolean {
  const count = whole.length / BLOCKS;
  const largest = (values: readonly number[], block: number): number =>
    largestSize(values.slice(block * count, (block + 1) * count));
  return [...new Array(BLOCKS).keys()].every(
    (block) => largest(change, block) <= size * largest(whole, block) + LEAST_ERROR,
  );
}

/** Integrates the gradient on a plan's lattices, or what they change of that on coarser ones. */
export type LevelIntegrator = (plan: AmountPlan, term?: TermGoal, refinement?: Refinement) => Steps<CheckedGradient>;

/**
 * The gradient on a plan's lattices from that on coarser ones. The change may take half of the error that is still
 * allowed. Undefined if it is larger than its rules assumed, as where few names make the losses lumpy.
 */
function* refined(
  coarse: CheckedGradient,
  coarser: AmountPlan,
  plan: AmountPlan,
  relative: number,
  integrate: LevelIntegrator,
): Steps<CheckedGradient | undefined> {
  const size = expectedChange(coarser);
  const left = allowedWhenSplit(coarse.values, relative).map((allowed, k) => (allowed - coarse.errors[k]) / 2);
  // A change turns at the same dates as the whole, so it keeps the segments, at a lower degree.
  const stretches = coarse.stretches.map((segments) =>
    segments.map(({ end, degree }) => ({ end, degree: degree > 16 ? 8 : 4 })),
  );
  const change = yield* integrate(plan, { allowed: () => left, stretches }, { coarser, size });
  const fine = withChange(coarse, change);
  const isAccurate = allowedWhenSplit(fine.values, relative).every((allowed, k) => fine.errors[k] < allowed);
  return isAccurate && isWithin(size, change.values, fine.values) ? fine : undefined;
}

/** Refines the lattices, where any is split, until the gradient has settled. Once a change fails, each is done afresh. */
export function* gradientByLevels(
  planAt: Planner,
  live: GradientNames,
  relative: number,
  integrate: LevelIntegrator,
): Steps<CheckedGradient> {
  let plan = affordablePlan(planAt, 1, live);
  if (!isSplit(plan)) return yield* integrate(plan);

  let coarser: AmountPlan | undefined = affordablePlan(planAt, COARSEST, live);
  let coarse = yield* integrate(coarser, {
    allowed: (values) => allowedWhenSplit(values, relative).map((allowed) => allowed / 2),
    stretches: [],
  });
  for (let fineness = 1; ; plan = affordablePlan(planAt, (fineness *= 2), live)) {
    if (!isSplit(plan)) return yield* integrate(plan);
    const changed: CheckedGradient | undefined =
      coarser && (yield* refined(coarse, coarser, plan, relative, integrate));
    const fine: CheckedGradient = changed ?? (yield* integrate(plan));
    if (fineness > 1 && hasSettled(coarse.values, fine.values, relative)) return fine;
    [coarser, coarse] = [changed && plan, fine];
  }
}
