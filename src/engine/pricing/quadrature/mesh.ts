// Chooses the dates at which a profile is sampled, and the tolerance of each sample.
import type { DeskError } from "../../errors";
import type { Steps } from "../../steps";
import { type Profile, type ProfileSample, nothingYet } from "./profile";
import { type Segment, sampleDate, segmentOf } from "./segment";
import { type Discounting, type TimeSpan, placeOf, timeAt } from "./time-rule";

/** From this degree on, a segment is cut in two and not doubled. */
const HIGH_DEGREE = 16;
/** A date inside a segment counts in the legs only through discounting and premium, so it may be less exact. */
const INNER_SLACK = 4;
const MOST_REFINEMENTS = 120;
const TIGHTEST_TOLERANCE = 1e-15;

/** The result whose error is the largest multiple of what is allowed. */
export interface WorstError {
  readonly excess: number;
  readonly allowed: number;
  /** The errors from the factor integrals, and from each segment's interpolation. */
  readonly fromFactors: number;
  readonly bySegment: readonly number[];
}

/** A mesh apart from its knots, so that it can serve a market that has moved a little. */
export interface MeshPlan {
  /** Of the factor integrals. */
  readonly tolerance: number;
  /** For each stretch between knots, its segments: where each ends, from −1 to 1, and its degree. */
  readonly stretches: readonly (readonly { readonly end: number; readonly degree: number }[])[];
  /** In their place for a pool that runs off: for each total, the times of each cell's stations. */
  readonly cells?: readonly (readonly (readonly number[])[])[];
}

/** What a mesh must be good enough for. */
export interface MeshGoal {
  readonly start: MeshPlan;
  /** The most that the tolerance may be at the last date. */
  readonly lastTolerance: number;
  /** Undefined once the segments will do. */
  shortfall(segments: readonly Segment[]): WorstError | undefined;
  outOfReach(shortfall: WorstError): DeskError;
}

export interface Mesh {
  readonly segments: readonly Segment[];
  plan(): MeshPlan;
}

function stretchesUpTo(horizon: number, knots: readonly number[]): TimeSpan[] {
  const ends = [...knots.filter((knot) => knot > 0 && knot < horizon * (1 - 1e-12)), horizon];
  return ends.map((end, j) => ({ start: j === 0 ? 0 : ends[j - 1], end }));
}

function planOf(stretches: readonly TimeSpan[], segments: readonly Segment[], tolerance: number): MeshPlan {
  const within = (stretch: TimeSpan): MeshPlan["stretches"][number] =>
    segments
      .filter(({ end }) => end > stretch.start && end <= stretch.end)
      .map(({ end, samples }) => ({ end: placeOf(stretch, end), degree: samples.length - 1 }));
  return { tolerance, stretches: stretches.map(within) };
}

/** Samples a profile at the points of a span, and keeps the samples for spans that share them. */
class Segments {
  private readonly samples = new Map<number | string, ProfileSample>();

  constructor(
    private readonly profile: Profile,
    private readonly discountings: readonly Discounting[],
    private readonly abrupt: boolean,
    private readonly toleranceAt: (time: number) => number,
  ) {}

  *build(span: TimeSpan, degree: number): Steps<Segment> {
    const { profile, samples } = this;
    const found: ProfileSample[] = [];
    for (let point = 0; point <= degree; point++) {
      const date = sampleDate(span, point, degree);
      const key = profile.hasFlows ? `${date.time} ${date.inside}` : date.time;
      let sample = samples.get(key);
      if (!sample) {
        const slack = point === 0 || point === degree || profile.hasFlows ? 1 : INNER_SLACK;
        sample =
          date.time === 0 ? nothingYet(profile.size) : yield* profile.sample(date, slack * this.toleranceAt(date.time));
        samples.set(key, sample);
      }
      found.push(sample);
    }
    return segmentOf(span, found, this.discountings, { triggered: profile.triggered, abrupt: this.abrupt });
  }

  forget(): void {
    this.samples.clear();
  }
}

/**
 * Interpolates a profile through Chebyshev points in √t between its knots, and refines whichever segment or factor
 * integral spoils the worst result, until the goal is met.
 */
export function* refineMesh(profile: Profile, discountings: readonly Discounting[], goal: MeshGoal): Steps<Mesh> {
  const horizon = Math.max(...discountings.map(({ schedule }) => schedule.maturity));
  const { knots, abrupt } = profile.shape(horizon);
  let { tolerance } = goal.start;
  const toleranceAt = (time: number): number =>
    time === horizon ? Math.min(tolerance, goal.lastTolerance) : tolerance;
  const maker = new Segments(profile, discountings, abrupt, toleranceAt);

  const stretches = stretchesUpTo(horizon, knots);
  const segments: Segment[] = [];
  for (let j = 0; j < stretches.length; j++) {
    const stretch = stretches[j];
    const isLong = stretch.end > (abrupt ? 1.05 : 2.2) * stretch.start;
    for (const { end, degree } of goal.start.stretches[j] ?? [{ end: 1, degree: isLong ? 8 : 4 }]) {
      segments.push(yield* maker.build({ start: segments.at(-1)?.end ?? 0, end: timeAt(stretch, end) }, degree));
    }
  }

  for (let refinements = -4 * stretches.length; ; refinements++) {
    const worst = goal.shortfall(segments);
    if (!worst) return { segments, plan: () => planOf(stretches, segments, tolerance) };
    if (refinements > MOST_REFINEMENTS || Number.isNaN(worst.excess)) throw goal.outOfReach(worst);

    if (worst.fromFactors > worst.bySegment.reduce((sum, error) => sum + error, 0)) {
      if (tolerance <= TIGHTEST_TOLERANCE) throw goal.outOfReach(worst);
      tolerance /= Math.min(1e4, 10 * Math.max(1, worst.fromFactors / worst.allowed));
      maker.forget();
      for (const [j, segment] of segments.entries())
        segments[j] = yield* maker.build(segment, segment.samples.length - 1);
      continue;
    }
    const roughest = worst.bySegment.indexOf(Math.max(...worst.bySegment));
    const { start, end, samples: points } = segments[roughest];
    if (points.length - 1 < HIGH_DEGREE) {
      segments[roughest] = yield* maker.build({ start, end }, 2 * (points.length - 1));
    } else {
      const cut = timeAt({ start, end }, start === 0 ? -0.5 : 0);
      segments.splice(
        roughest,
        1,
        yield* maker.build({ start, end: cut }, 8),
        yield* maker.build({ start: cut, end }, 8),
      );
    }
  }
}

/** A mesh that is fixed beforehand, and whose error is not looked at. */
export interface Sketch {
  /** Of one polynomial over the whole time, whatever knots there are. It is even. */
  readonly degree: number;
  /** Of the factor integrals. */
  readonly tolerance: number;
}

export function* sketchMesh(
  profile: Profile,
  discountings: readonly Discounting[],
  { degree, tolerance }: Sketch,
): Steps<Mesh> {
  const span = { start: 0, end: Math.max(...discountings.map(({ schedule }) => schedule.maturity)) };
  const segments = [yield* new Segments(profile, discountings, false, () => tolerance).build(span, degree)];
  return { segments, plan: () => planOf([span], segments, tolerance) };
}
