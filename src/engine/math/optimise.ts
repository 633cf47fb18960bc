import type { Steps } from "../steps";
import { addMultiple, dot } from "./matrix";

export interface Minimum<Point> {
  readonly at: Point;
  readonly value: number;
}

const GOLDEN = (3 - Math.sqrt(5)) / 2;

/** A quick function as one that can be paused after each call. */
export function stepwise<Args extends unknown[], Result>(
  f: (...args: Args) => Result,
): (...args: Args) => Steps<Result> {
  return function* (...args) {
    const result = f(...args);
    yield;
    return result;
  };
}

/**
 * A minimum of f on [low, high], ends included, located to `tolerance`: golden sections and parabolas (Brent 1973).
 * Where f is not a number it counts as infinite.
 */
export function* minimiseScalar(
  f: (x: number) => Steps<number>,
  [low, high]: readonly [number, number],
  tolerance: number,
  start = low + GOLDEN * (high - low),
): Steps<Minimum<number>> {
  function* probe(at: number): Steps<Minimum<number>> {
    const value = yield* f(at);
    return { at, value: Number.isNaN(value) ? Infinity : value };
  }
  let [left, right] = [low, high];
  let best = yield* probe(start);
  let [second, third] = [best, best];
  let [step, earlierStep] = [0, 0];
  while (Math.max(best.at - left, right - best.at) > 2 * tolerance) {
    const toFarEnd = best.at < (left + right) / 2 ? right - best.at : left - best.at;
    const r = (best.at - second.at) * (best.value - third.value);
    const q = (best.at - third.at) * (best.value - second.value);
    const toVertex = ((best.at - third.at) * q - (best.at - second.at) * r) / (2 * (r - q));
    const vertex = best.at + toVertex;
    if (Math.abs(toVertex) < Math.abs(earlierStep) / 2 && vertex > left && vertex < right) {
      earlierStep = step;
      step = Math.min(vertex - left, right - vertex) < 2 * tolerance ? Math.sign(toFarEnd) * tolerance : toVertex;
    } else {
      earlierStep = toFarEnd;
      step = GOLDEN * toFarEnd;
    }
    const next = yield* probe(best.at + (step < 0 ? -1 : 1) * Math.max(Math.abs(step), tolerance));
    if (next.value < best.value) {
      if (next.at < best.at) right = best.at;
      else left = best.at;
      [best, second, third] = [next, best, second];
    } else {
      if (next.at < best.at) left = next.at;
      else right = next.at;
      if (next.value <= second.value || second === best) [second, third] = [next, second];
      else if (next.value <= third.value || third === best || third === second) third = next;
    }
  }
  if (left !== low && right !== high) return best;
  const end = yield* probe(left === low ? low : high);
  return end.value <= best.value ? end : best;
}

/** Returns the value at a point and writes the gradient there. */
export type Objective = (at: Float64Array, gradient: Float64Array) => Steps<number>;

export interface LocalMinimum extends Minimum<Float64Array> {
  /** The largest entry of the gradient where the search stopped, by which the caller judges convergence. */
  readonly slope: number;
}

interface Curvature {
  readonly move: Float64Array;
  readonly change: Float64Array;
  readonly product: number;
}

const MEMORY = 20;
const MOST_ITERATIONS = 1000;
const MOST_HALVINGS = 30;

const largest = (values: Float64Array): number => values.reduce((most, x) => Math.max(most, Math.abs(x)), 0);

/** The two-loop recursion (Nocedal 1980), cut so that no coordinate moves by more than 1. */
function searchDirection(gradient: Float64Array, history: readonly Curvature[]): Float64Array {
  let direction = gradient.map((x) => -x);
  const weights = new Float64Array(history.length);
  for (let k = history.length - 1; k >= 0; k--) {
    weights[k] = dot(history[k].move, direction) / history[k].product;
    addMultiple(direction, -weights[k], history[k].change);
  }
  const last = history.at(-1);
  const scale = last ? last.product / dot(last.change, last.change) : 1;
  direction = direction.map((x) => x * scale);
  history.forEach(({ move, change, product }, k) =>
    addMultiple(direction, weights[k] - dot(change, direction) / product, move),
  );
  const reach = Math.max(1, largest(direction));
  return direction.map((x) => x / reach);
}

/**
 * Limited-memory BFGS, until no entry of the gradient exceeds `tolerance` or no progress is left.
 * Coordinates should be scaled so that 1 is a long move.
 */
export function* minimise(f: Objective, start: ArrayLike<number>, tolerance: number): Steps<LocalMinimum> {
  let at = Float64Array.from(start);
  let gradient = new Float64Array(at.length);
  let value = yield* f(at, gradient);
  if (!Number.isFinite(value)) return { at, value, slope: Infinity };
  let history: Curvature[] = [];
  for (let iteration = 0; iteration < MOST_ITERATIONS && largest(gradient) > tolerance; iteration++) {
    const direction = searchDirection(gradient, history);
    const descent = dot(direction, gradient);
    const nextGradient = new Float64Array(at.length);
    let accepted: Minimum<typeof at> | undefined;
    for (let halving = 0; halving < MOST_HALVINGS && !accepted; halving++) {
      const length = 2 ** -halving;
      const next = at.map((x, i) => x + length * direction[i]);
      const nextValue = yield* f(next, nextGradient);
      // Close to the minimum, rounding hides the fall in value but not that of the slope.
      const isFlatter = nextValue <= value + 1e-13 * Math.abs(value) && largest(nextGradient) < 0.9 * largest(gradient);
      const isLower = nextValue < value + 1e-4 * length * descent;
      if ((isLower || isFlatter) && Number.isFinite(nextValue + largest(nextGradient))) {
        accepted = { at: next, value: nextValue };
      }
    }
    if (!accepted) {
      if (!history.length) break;
      history = [];
      continue;
    }
    const move = accepted.at.map((x, i) => x - at[i]);
    const change = nextGradient.map((x, i) => x - gradient[i]);
    const product = dot(move, change);
    history = product > 0 ? [...history.slice(1 - MEMORY), { move, change, product }] : [];
    ({ at, value } = accepted);
    gradient = nextGradient;
  }
  return { at, value, slope: largest(gradient) };
}

/** The point moved by `step` along one coordinate. */
export function nudged(at: Float64Array, coordinate: number, step: number): Float64Array {
  return at.map((x, i) => (i === coordinate ? x + step : x));
}

/** An objective whose gradient is by central differences. */
export function withDifferences(f: (at: Float64Array) => number, step: number): Objective {
  return function* (at, gradient) {
    for (let i = 0; i < at.length; i++) {
      gradient[i] = (f(nudged(at, i, step)) - f(nudged(at, i, -step))) / (2 * step);
      yield;
    }
    return f(at);
  };
}
