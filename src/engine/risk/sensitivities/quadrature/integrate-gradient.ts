// Turns a contract's derivatives at each date into those of its value.
import type { PricingContext } from "../../../context";
import { Refusal } from "../../../errors";
import { addScaled, largestSize, zeros } from "../../../loss/integrand";
import type { Curve } from "../../../market/curve";
import type { ResolvedUnderlying } from "../../../market/underlying";
import { type MeshPlan, type WorstError, refineMesh } from "../../../pricing/quadrature/mesh";
import { type Segment, sampleDate } from "../../../pricing/quadrature/segment";
import { type Discounting, discountingOf } from "../../../pricing/quadrature/time-rule";
import type { Steps } from "../../../steps";
import { type LegWeights, type Position, legWeights } from "../position";
import { BLOCKS, type GradientNames, type GradientProfile, HAZARD, JUMP } from "./gradient-profile";

/** An entry is judged as if it were at least this part of the largest in its block, since it may be passing 0. */
const LEAST_PART = 0.01;
/** Per unit of notional. Below this lies rounding. */
export const LEAST_ERROR = 1e-11;

/** For a gradient that is one term of a sum. */
export interface TermGoal {
  /** The error allowed in each entry, given the entries. */
  allowed(values: readonly number[]): readonly number[];
  /** The dates to begin with. Where there are none, those that a price begins with. */
  readonly stretches: MeshPlan["stretches"];
}

export interface GradientGoal {
  /** The error allowed, as a part of each derivative. */
  readonly relative: number;
  /** About how much of the contract is in play, from which the work on the factors starts. */
  readonly atStake: number;
  readonly term?: TermGoal;
}

export interface ValueGradient {
  /** In the blocks of a sample. */
  readonly values: readonly number[];
  /** For each live name, the derivative by each piece of its hazard curve. */
  byPiece(): number[][];
}

export interface CheckedGradient extends ValueGradient {
  /** Those of the dates and the factors, as estimated. */
  readonly errors: readonly number[];
  /** The dates that it took. */
  readonly stretches: MeshPlan["stretches"];
}

/** The error allowed in each entry of these blocks. */
export function allowedErrors(values: readonly number[], relative: number): number[] {
  const count = values.length / BLOCKS;
  const allowed: number[] = [];
  for (let first = 0; first < values.length; first += count) {
    const block = values.slice(first, first + count);
    const least = LEAST_PART * largestSize(block);
    for (const value of block) allowed.push(Math.max(relative * Math.max(Math.abs(value), least), LEAST_ERROR));
  }
  return allowed;
}

/** Also writes each entry's error to `errors`. */
function worstOf(
  segments: readonly Segment[],
  premium: number,
  allowed: readonly number[],
  errors: number[],
): WorstError | undefined {
  const errorOf = (
    { legs: [{ protection, forgone }] }: Segment,
    cause: "fromTime" | "fromFactors",
    k: number,
  ): number => protection[cause][k] + Math.abs(premium) * forgone[cause][k];
  let [worst, excess] = [-1, 1];
  for (let k = 0; k < allowed.length; k++) {
    let error = 0;
    for (const segment of segments) error += errorOf(segment, "fromTime", k) + errorOf(segment, "fromFactors", k);
    errors[k] = error;
    if (!(error / allowed[k] <= excess)) [worst, excess] = [k, error / allowed[k]];
  }
  if (worst < 0) return undefined;
  return {
    excess,
    allowed: allowed[worst],
    fromFactors: segments.reduce((sum, segment) => sum + errorOf(segment, "fromFactors", worst), 0),
    bySegment: segments.map((segment) => errorOf(segment, "fromTime", worst)),
  };
}

/** A piece's part of a parallel move, at any date, is its part of the time that has passed. */
export function shareAmongPieces(pieces: number[], { knots }: Curve, time: number, perYear: number): void {
  for (let piece = 0, start = 0; start < time; piece++) {
    const end = piece < knots.length ? Math.min(knots[piece], time) : time;
    pieces[piece] += perYear * (end - start);
    start = end;
  }
}

function hazardPieces(
  segments: readonly Segment[],
  discounting: Discounting,
  weights: LegWeights,
  { names }: GradientNames,
): number[][] {
  const pieces = names.map(({ hazard }) => zeros(hazard.rates.length));
  for (const segment of segments) {
    const degree = segment.samples.length - 1;
    const { discounted, forgone, flowing, risen } = discounting.ruleOn(segment, degree);
    segment.samples.forEach(({ paid, writtenDown, flows }, point) => {
      const { time } = sampleDate(segment, point, degree);
      const ofWrittenDown = weights.premium * forgone.weights[point] - weights.principal * risen.weights[point];
      for (let i = 0, k = HAZARD * names.length; time > 0 && i < names.length; i++, k++) {
        const flow = flows ? flowing.weights[point] * flows[k] : 0;
        const perYear = (discounted.weights[point] * paid[k] + ofWrittenDown * writtenDown[k] + flow) / time;
        shareAmongPieces(pieces[i], names[i].hazard, time, perYear);
      }
    });
  }
  return pieces;
}

export function* integrateGradient(
  profile: GradientProfile,
  live: GradientNames,
  resolved: ResolvedUnderlying,
  position: Position,
  { relative, atStake, term }: GradientGoal,
  context: PricingContext,
): Steps<CheckedGradient> {
  const discounting = discountingOf(resolved.schedule, resolved.forwards, context);
  const weights = legWeights(position, resolved, discounting);
  const { paid, writtenDown } = profile.atOnce;
  // Over one long stretch, a tranche's derivatives mostly need more than a price's degree of 8, and less than twice it.
  const isOneStretch = !profile.hasFlows && live.names.every(({ hazard }) => hazard.knots.length === 0);
  const stretches = term?.stretches ?? (isOneStretch ? [[{ end: 1, degree: 12 }]] : []);
  let values: number[] = [];
  const errors = zeros(profile.size);
  const { segments, plan } = yield* refineMesh(profile, [discounting], {
    start: { tolerance: 0.03 * relative * atStake, stretches },
    lastTolerance: Infinity,
    shortfall(found) {
      values = zeros(profile.size);
      paid.forEach((payment, i) => (values[JUMP * paid.length + i] = payment + weights.atOnce * writtenDown[i]));
      for (const { legs } of found) {
        addScaled(values, legs[0].protection.value);
        addScaled(values, legs[0].forgone.value, weights.premium);
        addScaled(values, legs[0].triggered, -weights.principal);
      }
      return worstOf(found, weights.premium, term?.allowed(values) ?? allowedErrors(values, relative), errors);
    },
    outOfReach: () =>
      new Refusal({
        kind: "no-solution",
        problem: `The sensitivities cannot be found to one part in ${Math.round(1 / relative).toLocaleString("en-US")}.`,
        remedies: ["looser-tolerance", "simulate"],
      }),
  });
  return {
    values,
    errors,
    stretches: plan().stretches,
    byPiece: () => hazardPieces(segments, discounting, weights, live),
  };
}
