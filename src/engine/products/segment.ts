import { chebyshevPoint, chebyshevSeries } from "../math/chebyshev";
import type { Profile, Sample, SampleDate, TimeShape } from "./profile";
import { type Discounting, FASTEST_DECAY, type Functional, type Span, paceAt, timeAt } from "./time-rule";

/** One leg's part from one segment, with its error by cause. */
export interface LegPart {
  value: number;
  fromTime: number;
  fromFactors: number;
  fromLattice: number;
}

export interface SegmentLegs {
  readonly protection: LegPart;
  readonly forgone: LegPart;
  readonly taken: number;
}

/** A span with the contracts' samples at its Chebyshev points. */
export interface Segment extends Span {
  readonly samples: readonly Sample[];
  /** For each schedule, then each contract. */
  readonly legs: readonly (readonly SegmentLegs[])[];
}

export function sampleDate(span: Span, point: number, degree: number): SampleDate {
  const x = chebyshevPoint(point, degree);
  return { time: timeAt(span, x), inside: (span.start + span.end) / 2, pace: paceAt(span, x) };
}

/** A curve's values on a segment, and how its Chebyshev coefficients end: at this size, falling as this power. */
interface SampledCurve {
  readonly values: readonly number[];
  readonly last: number;
  readonly decay: number;
}

/** The error estimate is this many times what the coefficients' decay implies. */
const MARGIN = 2;

/**
 * Coefficients change sign as they fall, so neighbours are taken together, and one small one proves nothing. Behind
 * a sharp turn they fall slowly however fast they began, and at a low degree there are too few to tell.
 */
function sampledCurve(values: readonly number[], abrupt: boolean): SampledCurve {
  const series = chebyshevSeries(values);
  const degree = series.length - 1;
  const size = (k: number): number => Math.abs(series[k]);
  if (abrupt) return { values, last: MARGIN * Math.max(...series.slice(-1 - degree / 4).map(Math.abs)), decay: 1 };
  const middle = degree / 2;
  const fall = (size(middle) + size(middle - 1)) / (size(degree) + size(degree - 1));
  const power = Math.log(fall) / Math.log((degree - 0.5) / (middle - 0.5));
  const decay = power > 1 ? Math.min(Math.floor(power), degree, FASTEST_DECAY) : 1;
  return { values, last: MARGIN * Math.max(size(degree), size(degree - 1) * (1 - 1 / degree) ** decay), decay };
}

function addPart(part: LegPart, rule: Functional, curve: SampledCurve, samples: readonly Sample[], k: number): LegPart {
  for (let j = 0; j < samples.length; j++) {
    const weight = rule.weights[j];
    part.value += weight * curve.values[j];
    part.fromFactors += Math.abs(weight) * samples[j].errors[k];
    part.fromLattice += Math.abs(weight) * (samples[j].biases?.[k] ?? 0);
  }
  part.fromTime += curve.last * rule.aliasing[curve.decay];
  return part;
}

export const emptyPart = (): LegPart => ({ value: 0, fromTime: 0, fromFactors: 0, fromLattice: 0 });

export function segmentOf(
  span: Span,
  samples: readonly Sample[],
  discountings: readonly Discounting[],
  { taken, abrupt }: Pick<Profile, "taken"> & Pick<TimeShape, "abrupt">,
): Segment {
  const degree = samples.length - 1;
  const last = samples[degree];
  const curves = last.paid.map((_, k) => {
    const paid = sampledCurve(
      samples.map((sample) => sample.paid[k]),
      abrupt,
    );
    const writtenDown =
      last.writtenDown === last.paid
        ? paid
        : sampledCurve(
            samples.map((sample) => sample.writtenDown[k]),
            abrupt,
          );
    return {
      paid,
      writtenDown,
      flows:
        last.flows &&
        sampledCurve(
          samples.map((sample) => sample.flows?.[k] ?? 0),
          abrupt,
        ),
    };
  });
  const legs = discountings.map((discounting) => {
    const { discounted, forgone, flowing, risen } = discounting.ruleOn(span, degree);
    return curves.map(({ paid, writtenDown, flows }, k) => {
      const protection = addPart(emptyPart(), discounted, paid, samples, k);
      if (flows) addPart(protection, flowing, flows, samples, k);
      return {
        protection,
        forgone: addPart(emptyPart(), forgone, writtenDown, samples, k),
        taken: risen.weights.reduce((sum, weight, j) => sum + weight * samples[j][taken][k], 0),
      };
    });
  });
  return { start: span.start, end: span.end, samples, legs };
}
