import { zeros } from "../../loss/integrand";
import { chebyshevPoint, chebyshevWeights } from "../../math/chebyshev";
import type { Profile, ProfileSample, SampleDate, TimeShape } from "./profile";
import { type Discounting, FASTEST_DECAY, type Functional, type TimeSpan, jacobianAt, timeAt } from "./time-rule";

/** One leg's part from one segment, with its error by cause. Each has an entry for every contract. */
export interface LegPart {
  readonly value: number[];
  readonly fromTime: number[];
  readonly fromFactors: number[];
  readonly fromLattice: number[];
}

export interface SegmentLegs {
  readonly protection: LegPart;
  readonly forgone: LegPart;
  readonly triggered: readonly number[];
}

/** A span with the contracts' samples at its Chebyshev points. */
export interface Segment extends TimeSpan {
  readonly samples: readonly ProfileSample[];
  /** For each schedule. */
  readonly legs: readonly SegmentLegs[];
}

export function sampleDate(span: TimeSpan, point: number, degree: number): SampleDate {
  const x = chebyshevPoint(point, degree);
  return { time: timeAt(span, x), inside: (span.start + span.end) / 2, jacobian: jacobianAt(span, x) };
}

/** For each point, the value of every contract. */
type PointValues = readonly (readonly number[])[];

/** Curves on a segment, and how the Chebyshev coefficients of each end: at this size, falling as this power. */
interface Curves {
  readonly values: PointValues;
  readonly last: number[];
  readonly decay: number[];
}

/** The error estimate is this many times what the coefficients' decay implies. */
const MARGIN = 2;

function weighted(values: PointValues, weights: ArrayLike<number>, k: number): number {
  let sum = 0;
  for (let point = 0; point < values.length; point++) sum += weights[point] * values[point][k];
  return sum;
}

/**
 * Coefficients change sign as they fall, so neighbours are taken together, and one small one proves nothing. Behind
 * a sharp turn they fall slowly however fast they began, and at a low degree there are too few to tell.
 */
function curvesOf(values: PointValues, abrupt: boolean): Curves {
  const degree = values.length - 1;
  const middle = degree / 2;
  const rows = chebyshevWeights(degree);
  const stretch = (degree - 0.5) / (middle - 0.5);
  const curves: Curves = { values, last: [], decay: [] };
  for (let k = 0; k < values[0].length; k++) {
    let last = Math.abs(weighted(values, rows[degree], k));
    let before = Math.abs(weighted(values, rows[degree - 1], k));
    let decay = 1;
    if (abrupt) {
      for (let j = 2; j <= degree / 4; j++) last = Math.max(last, Math.abs(weighted(values, rows[degree - j], k)));
    } else {
      const earlier = Math.abs(weighted(values, rows[middle], k)) + Math.abs(weighted(values, rows[middle - 1], k));
      const fastest = Math.min(degree, FASTEST_DECAY);
      for (let bar = (last + before) * stretch ** 2; decay < fastest && earlier >= bar; bar *= stretch) decay++;
      for (let power = 0; power < decay; power++) before *= 1 - 1 / degree;
    }
    curves.last.push(MARGIN * Math.max(last, before));
    curves.decay.push(decay);
  }
  return curves;
}

function addPart(
  part: LegPart,
  { weights, aliasing }: Functional,
  curves: Curves,
  samples: readonly ProfileSample[],
): void {
  const { value, fromTime, fromFactors, fromLattice } = part;
  for (let point = 0; point < samples.length; point++) {
    const weight = weights[point];
    const size = Math.abs(weight);
    const values = curves.values[point];
    const { errors, biases } = samples[point];
    for (let k = 0; k < value.length; k++) {
      value[k] += weight * values[k];
      fromFactors[k] += size * errors[k];
      if (biases) fromLattice[k] += size * biases[k];
    }
  }
  for (let k = 0; k < value.length; k++) fromTime[k] += curves.last[k] * aliasing[curves.decay[k]];
}

export function emptyPart(size: number): LegPart {
  return { value: zeros(size), fromTime: zeros(size), fromFactors: zeros(size), fromLattice: zeros(size) };
}

export function segmentOf(
  span: TimeSpan,
  samples: readonly ProfileSample[],
  discountings: readonly Discounting[],
  { triggered, abrupt }: Pick<Profile, "triggered"> & Pick<TimeShape, "abrupt">,
): Segment {
  const degree = samples.length - 1;
  const last = samples[degree];
  const size = last.paid.length;
  const curves = (pick: (sample: ProfileSample) => readonly number[]): Curves => curvesOf(samples.map(pick), abrupt);
  const paid = curves((sample) => sample.paid);
  const writtenDown = last.writtenDown === last.paid ? paid : curves((sample) => sample.writtenDown);
  const flows = last.flows && curves((sample) => sample.flows ?? zeros(size));
  const { values: triggeredValues } = triggered === "paid" ? paid : writtenDown;
  const legs = discountings.map((discounting): SegmentLegs => {
    const rule = discounting.ruleOn(span, degree);
    const [protection, forgone] = [emptyPart(size), emptyPart(size)];
    addPart(protection, rule.discounted, paid, samples);
    if (flows) addPart(protection, rule.flowing, flows, samples);
    addPart(forgone, rule.forgone, writtenDown, samples);
    return {
      protection,
      forgone,
      triggered: last.paid.map((_, k) => weighted(triggeredValues, rule.risen.weights, k)),
    };
  });
  return { start: span.start, end: span.end, samples, legs };
}
