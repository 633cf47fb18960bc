import { DeskError } from "../errors";
import { zeros } from "../loss/integrand";
import type { Curve } from "../market/curve";
import type { Schedule } from "../market/schedule";
import type { Steps } from "../steps";
import { type Accuracy, type Legs, PROBABILITY_TOLERANCE, type Profile, type Sample, allowedError } from "./profile";
import { type LegPart, type Segment, sampleDate, segmentOf } from "./segment";
import { type Discounting, type Span, discountingOf, timeAt } from "./time-rule";

const HIGHEST_DEGREE = 16;
const MOST_REFINEMENTS = 120;
const TIGHTEST_TOLERANCE = 1e-15;

/** The legs for each schedule, then each contract, and the dates that gave them. */
export interface LegsResult {
  readonly legs: Legs[][];
  readonly segments: readonly Segment[];
  /** How many times the error from a lattice exceeds its share. Above 1, the legs are unfinished. */
  readonly latticeExcess: number;
  /** Of the factor integrals. */
  readonly tolerance: number;
}

/** The contract whose error is the largest multiple of what is allowed. Its parts are such multiples too. */
interface Worst {
  readonly excess: number;
  readonly allowed: number;
  readonly fromFactors: number;
  readonly bySegment: readonly number[];
}

interface Assessment {
  readonly legs: Legs[][];
  readonly worst: Worst | undefined;
  readonly latticeExcess: number;
}

function assess(
  segments: readonly Segment[],
  discountings: readonly Discounting[],
  outstanding: readonly number[],
  accuracy: Accuracy,
): Assessment {
  let worst: Worst | undefined;
  let latticeExcess = 0;
  const legs = discountings.map(({ risklessAnnuity }, s) =>
    outstanding.map((left, k): Legs => {
      if (left === 0) return { protection: 0, annuity: 0, taken: 0, error: 0 };
      const parts = segments.map((segment) => segment.legs[s][k]);
      let [protection, annuity, taken, annuityError] = [0, left * risklessAnnuity, 0, 0];
      for (const part of parts) {
        protection += part.protection.value;
        annuity -= part.forgone.value;
        taken += part.taken;
        annuityError += part.forgone.fromTime + part.forgone.fromFactors;
      }
      // An annuity that is lost in its own error says nothing of the spread, except that it needs more work.
      const scale = Math.max(Math.abs(annuity), annuityError, Number.MIN_VALUE);
      const spread = Math.abs(protection) / scale;
      const errorsFrom = (cause: keyof LegPart): number[] =>
        parts.map((part) => (part.protection[cause] + spread * part.forgone[cause]) / scale);
      const sum = (errors: readonly number[]): number => errors.reduce((total, error) => total + error, 0);
      const bySegment = errorsFrom("fromTime");
      const [fromFactors, fromLattice] = [sum(errorsFrom("fromFactors")), sum(errorsFrom("fromLattice"))];
      const error = sum(bySegment) + fromFactors + fromLattice;
      const allowed = allowedError(accuracy, spread);
      if (scale > 100 * annuityError) latticeExcess = Math.max(latticeExcess, fromLattice / (0.8 * allowed));
      if (!(error / allowed <= (worst?.excess ?? 1))) {
        worst = { excess: error / allowed, allowed, fromFactors: fromFactors / allowed, bySegment };
      }
      return { protection, annuity, taken, error };
    }),
  );
  return { legs, worst, latticeExcess };
}

function outOfReach({ excess, allowed }: Worst): DeskError {
  const inBasisPoints = (spread: number): number => Number((1e4 * spread).toPrecision(2));
  const cure = Number.isFinite(excess)
    ? `The error stays near ${inBasisPoints(excess * allowed)} bp. Allow more with tolerance=, or write method=montecarlo.`
    : "The contract is all but certain to end at once. Check the hazards and their units.";
  return new DeskError(`The tolerance of ${inBasisPoints(allowed)} bp cannot be met. ${cure}`, "no-solution");
}

/**
 * Integrates a profile against each schedule. Its curves are interpolated through Chebyshev points in √t between
 * the knots, and whichever segment or factor integral spoils the worst spread is refined until all are accurate.
 */
export function* integrateLegs(
  profile: Profile,
  schedules: readonly Schedule[],
  forwards: Curve,
  accuracy: Accuracy,
): Steps<LegsResult> {
  const discountings = schedules.map((schedule) => discountingOf(schedule, forwards));
  const maturities = schedules.map(({ maturity }) => maturity);
  const horizon = Math.max(...maturities);
  const { knots, abrupt } = profile.shape(horizon);
  const nothing = zeros(profile.outstanding.length);
  const samples = new Map<number | string, Sample>();
  let tolerance = 0.1 * accuracy.absolute * Math.min(1, ...maturities);

  function* build(span: Span, degree: number): Steps<Segment> {
    const found: Sample[] = [];
    for (let point = 0; point <= degree; point++) {
      const date = sampleDate(span, point, degree);
      const key = profile.hasFlows ? `${date.time} ${date.inside}` : date.time;
      if (date.time === 0) {
        samples.set(key, { paid: nothing, writtenDown: nothing, errors: nothing });
      } else if (!samples.has(key)) {
        const own = date.time === horizon ? Math.min(tolerance, PROBABILITY_TOLERANCE / 2) : tolerance;
        samples.set(key, yield* profile.sample(date, own));
      }
      found.push(samples.get(key)!);
    }
    return segmentOf(span, found, discountings, { taken: profile.taken, abrupt });
  }

  const ends = [...knots.filter((knot) => knot > 0 && knot < horizon * (1 - 1e-12)), horizon];
  const segments: Segment[] = [];
  for (const [j, end] of ends.entries()) {
    const start = ends[j - 1] ?? 0;
    segments.push(yield* build({ start, end }, end > (abrupt ? 1.05 : 2.2) * start ? 8 : 4));
  }

  for (let refinements = -4 * ends.length; ; refinements++) {
    const { legs, worst, latticeExcess } = assess(segments, discountings, profile.outstanding, accuracy);
    if (!worst || latticeExcess > 1) return { legs, segments, latticeExcess, tolerance };
    if (refinements > MOST_REFINEMENTS || Number.isNaN(worst.excess)) throw outOfReach(worst);

    const fromTime = worst.bySegment.reduce((sum, error) => sum + error, 0) / worst.allowed;
    if (worst.fromFactors > fromTime) {
      if (tolerance <= TIGHTEST_TOLERANCE) throw outOfReach(worst);
      tolerance /= Math.min(1e4, 10 * Math.max(1, worst.fromFactors));
      samples.clear();
      for (const [j, segment] of segments.entries()) segments[j] = yield* build(segment, segment.samples.length - 1);
      continue;
    }
    const roughest = worst.bySegment.indexOf(Math.max(...worst.bySegment));
    const { start, end, samples: points } = segments[roughest];
    if (points.length - 1 < HIGHEST_DEGREE) {
      segments[roughest] = yield* build({ start, end }, 2 * (points.length - 1));
    } else {
      const cut = timeAt({ start, end }, start === 0 ? -0.5 : 0);
      segments.splice(roughest, 1, yield* build({ start, end: cut }, 8), yield* build({ start: cut, end }, 8));
    }
  }
}
