// How far a mixture misses a set of tranche quotes, and a descent that takes that to nothing.
import { Matrix, solve } from "ml-matrix";
import { PricingContext } from "../../context";
import type { MixtureState } from "../../copulas/copula";
import { mixtureOf } from "../../copulas/families/mixture";
import { largestSize, zeros } from "../../loss/integrand";
import { USUAL_ACCURACY } from "../../pricing/accuracy";
import { modelOfCopula } from "../../pricing/model";
import { type Price, upfrontOf } from "../../pricing/price";
import type { Steps } from "../../steps";
import { type QuotedTranches, pricesUnder, sketchesUnder } from "./quoted";

export type States = readonly MixtureState[];

/** The size of a move that shows a slope. */
export const NUDGE = 1e-7;
const SKETCH_TOLERANCE = 1e-13;

export class Misses {
  private readonly scales: readonly number[];

  constructor(
    private readonly request: QuotedTranches,
    private readonly context: PricingContext,
    /** Of the sketches. */
    private readonly degree: number,
  ) {
    // A wide quote is less certain than a tight one, though not in proportion.
    const { maturity } = request.underlying.terms;
    this.scales = request.quotes.map(
      ({ coupon, upfront }) => maturity * Math.sqrt(Math.max(coupon + upfront / maturity, 1e-3)),
    );
  }

  /** `excess` is the largest miss, as a multiple of the running spread that is allowed. */
  *exact(states: States): Steps<{ misses: number[]; excess: number }> {
    const prices = yield* pricesUnder(modelOfCopula(mixtureOf(states)), this.request, this.context);
    const [misses, { absolute }] = [this.of(prices), this.request.accuracy ?? USUAL_ACCURACY];
    return {
      misses,
      excess: largestSize(misses.map((miss, k) => (miss * this.scales[k]) / (absolute * prices[k].annuity))),
    };
  }

  *sketched(states: States): Steps<number[]> {
    return this.of(
      yield* sketchesUnder(
        modelOfCopula(mixtureOf(states)),
        this.request,
        { degree: this.degree, tolerance: SKETCH_TOLERANCE },
        this.context,
      ),
    );
  }

  /** For each quote, its slope towards each of these mixtures, which lie a `NUDGE` from the one that misses by `here`. */
  *slopes(here: readonly number[], nudged: readonly States[]): Steps<number[][]> {
    const moved: number[][] = [];
    for (const states of nudged) moved.push(yield* this.sketched(states));
    return here.map((miss, k) => moved.map((misses) => (misses[k] - miss) / NUDGE));
  }

  private of(prices: readonly Price[]): number[] {
    return this.request.quotes.map(
      ({ coupon, upfront }, k) => (upfrontOf(prices[k], coupon) - upfront) / this.scales[k],
    );
  }
}

/** The directions in which a mixture may move. Steps along them are measured alike. */
export interface Moves {
  readonly count: number;
  apply(steps: readonly number[]): States;
}

/** 0.01 bp of running spread is promised, and a descent goes on to this part of it. */
const AIM = 0.2;
const LONGEST_STEP = 0.3;
/** Of the slopes' size. Quotes that span the whole pool repeat each other, so there is always some. */
const DAMPINGS = [1e-13, 1e-7, 1e-5, 1e-4, 1e-3, 1e-2];
/** Steps on one set of slopes. They correct for the valley's bend at little cost. */
const CHORDS = 4;
const CHORD_DAMPING = 1e-6;

const sizeOf = (misses: readonly number[]): number => Math.hypot(...misses);

/** The shortest step that the slopes say would end the misses. */
function stepFor(slopes: Matrix, misses: readonly number[], damping: number): number[] {
  const gram = slopes.mmul(slopes.transpose());
  const damped = Matrix.add(gram, Matrix.eye(misses.length).mul(damping * gram.trace() + Number.MIN_VALUE));
  const step = slopes
    .transpose()
    .mmul(solve(damped, Matrix.columnVector([...misses]), true))
    .to1DArray();
  return step.map((part) => -part * Math.min(1, LONGEST_STEP / sizeOf(step)));
}

/**
 * Gauss–Newton steps of least length, tried on sketches that are corrected to the exact misses. It gives up after
 * `patience` rounds that gain little. Undefined if the quotes are then not met.
 */
export function* descend(
  model: Misses,
  start: States,
  movesAt: (states: States) => Moves,
  patience: number,
): Steps<States | undefined> {
  let [states, { misses, excess }] = [start, yield* model.exact(start)];
  for (let stalls = 0; excess > AIM && stalls < (excess < 1 ? 1 : patience);) {
    const { count, apply } = movesAt(states);
    const here = yield* model.sketched(states);
    const slopes = new Matrix(
      yield* model.slopes(
        here,
        Array.from({ length: count }, (_, j) => apply(zeros(count).with(j, NUDGE))),
      ),
    );
    let best = { steps: zeros(count), misses };
    for (const damping of DAMPINGS) {
      const before = best;
      for (
        let chord = 0, trial = { steps: zeros(count), misses };
        chord < CHORDS && sizeOf(trial.misses) > 0.02 * sizeOf(misses);
        chord++
      ) {
        const { steps: soFar } = trial;
        const steps = stepFor(slopes, trial.misses, chord === 0 ? damping : Math.max(damping, CHORD_DAMPING)).map(
          (step, j) => soFar[j] + step,
        );
        trial = { steps, misses: (yield* model.sketched(apply(steps))).map((miss, k) => miss - here[k] + misses[k]) };
        if (sizeOf(trial.misses) < sizeOf(best.misses)) best = trial;
      }
      if (sizeOf(best.misses) < 0.3 * sizeOf(misses) || (best === before && best.misses !== misses)) break;
    }
    const found = yield* model.exact(apply(best.steps));
    if (!(sizeOf(found.misses) < sizeOf(misses))) break;
    if (sizeOf(found.misses) > 0.9 * sizeOf(misses)) stalls++;
    [states, { misses, excess }] = [apply(best.steps), found];
  }
  return excess < 1 ? states : undefined;
}
