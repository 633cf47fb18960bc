import { chebyshevPoint, chebyshevSeries, chebyshevValue } from "../../math/chebyshev";
import { minimiseScalar } from "../../math/optimise";
import { type Steps, within } from "../../steps";
import { type Probe, findCrossing } from "./crossing";

/** A function is 0 at `at`, and cannot be told from 0 anywhere from `from` to `to`. */
export interface Root {
  readonly at: number;
  readonly from: number;
  readonly to: number;
}

export interface Roots {
  readonly roots: readonly Root[];
  readonly lowest: Probe;
  readonly highest: Probe;
}

type Prober = (at: number) => Steps<Probe>;

const DEGREE = 12;
/** The interpolant follows the function to this share of the larger of its swing and its distance from 0. */
const RESOLUTION = 1e-3;
const NARROWEST_PANEL = 1 / 64;
const SCAN_POINTS = 400;
/** The ends of a root's stretch are located this closely. */
const EDGE_RESOLUTION = 1e-3;

/** Where a series turns, from −1 to 1. */
function turnsOf(series: readonly number[]): number[] {
  const points = Array.from({ length: SCAN_POINTS + 1 }, (_, j) => chebyshevPoint(j, SCAN_POINTS));
  const values = points.map((x) => chebyshevValue(series, x));
  return points.filter((_, j) => (values[j] - values[j - 1]) * (values[j + 1] - values[j]) < 0);
}

/** Probes a panel at Chebyshev points, halving it until they resolve the function, and then wherever it turns. */
function* survey(probe: Prober, low: number, high: number): Steps<void> {
  const placeOf = (x: number): number => low + ((high - low) * (1 + x)) / 2;
  const probes: Probe[] = [];
  for (let j = 0; j <= DEGREE; j++) probes.push(yield* probe(placeOf(chebyshevPoint(j, DEGREE))));
  const values = probes.map(({ value }) => value);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const noise = Math.max(...probes.map(({ error }) => error));
  const series = chebyshevSeries(values);
  const doubt = Math.abs(series[DEGREE]) + Math.abs(series[DEGREE - 1]);
  if (doubt > RESOLUTION * Math.max(most - least, least, -most) + 2 * noise && high - low > NARROWEST_PANEL) {
    yield* within(survey(probe, low, placeOf(0)), 0, 0.5);
    yield* within(survey(probe, placeOf(0), high), 0.5, 1);
  } else if (most - least > 2 * noise) {
    for (const x of turnsOf(series)) yield* probe(placeOf(x));
  }
}

/** Homes in on each turn that could hide two roots between three probes. */
function* sharpenTurns(probe: Prober, probes: readonly Probe[]): Steps<void> {
  for (let j = 1; j + 1 < probes.length; j++) {
    const [before, turn, after] = probes.slice(j - 1, j + 2);
    const side = Math.sign(turn.value);
    const rises = [before, after].map(({ value }) => side * (value - turn.value));
    if (Math.min(...rises) < 0 || Math.max(...rises) <= Math.max(2 * turn.error, Math.abs(turn.value) / 4)) continue;
    const distance = function* (at: number): Steps<number> {
      return side * (yield* probe(at)).value;
    };
    yield* minimiseScalar(distance, [before.at, after.at], 1e-5, turn.at);
  }
}

const signOf = ({ value, error }: Probe): number => (Math.abs(value) <= error ? 0 : Math.sign(value));

function* rootsAmong(probe: Prober, probes: readonly Probe[], touch: number): Steps<number[]> {
  const roots: number[] = [];
  for (let j = 0; j < probes.length; j++) {
    const [here, next, sign] = [probes[j], probes[j + 1], signOf(probes[j])];
    if (sign === 0) {
      let nearest = here;
      while (j + 1 < probes.length && signOf(probes[j + 1]) === 0) {
        if (Math.abs(probes[++j].value) < Math.abs(nearest.value)) nearest = probes[j];
      }
      roots.push(nearest.at);
    } else if (next && signOf(next) === -sign) {
      const [positive, negative] = sign > 0 ? [here.at, next.at] : [next.at, here.at];
      const { at } = yield* findCrossing(probe, { positive, negative }, [here, next]);
      roots.push(at);
    } else if (Math.abs(here.value) <= touch) {
      // Of a stretch that comes this near without crossing, only the nearest probe counts.
      const isNear = (other: Probe | undefined): boolean => other !== undefined && sign * other.value <= touch;
      let [first, last] = [j, j];
      while (isNear(probes[first - 1])) first--;
      while (isNear(probes[last + 1])) last++;
      const isNearest = probes
        .slice(first, last + 1)
        .every(({ value }, k) =>
          first + k < j ? sign * value > sign * here.value : sign * value >= sign * here.value,
        );
      if (isNearest) roots.push(here.at);
    }
  }
  return roots;
}

/** How far the function stays within `touch` of 0, along probes that start at a root. */
function* edgeOf(probe: Prober, outwards: readonly Probe[], touch: number): Steps<number> {
  const isFar = ({ value, error }: Probe): boolean => Math.abs(value) > touch + error;
  const first = outwards.findIndex((other, j) => j > 0 && isFar(other));
  if (first < 0) return outwards.at(-1)!.at;
  let [near, far] = [outwards[first - 1], outwards[first]];
  const byChord = ((touch + near.error) / Math.abs(far.value)) * Math.abs(far.at - near.at);
  if (Math.abs(near.at - outwards[0].at) + byChord < EDGE_RESOLUTION / 10) return near.at;
  while (Math.abs(far.at - near.at) > EDGE_RESOLUTION) {
    const middle = yield* probe((near.at + far.at) / 2);
    if (isFar(middle)) far = middle;
    else near = middle;
  }
  return near.at;
}

/** Where a function levels off towards an end, its errors cross 0 at random. The outermost root stands for them all. */
function* withStretches(probe: Prober, probes: readonly Probe[], places: number[], touch: number): Steps<Root[]> {
  const roots: Root[] = [];
  for (const at of places) {
    const from = yield* edgeOf(probe, probes.filter((other) => other.at <= at).reverse(), touch);
    const to = yield* edgeOf(
      probe,
      probes.filter((other) => other.at >= at),
      touch,
    );
    if (roots.at(-1)?.to === 1) roots.pop();
    if (from > 0 || roots.length === 0) roots.push({ at, from, to });
  }
  return roots;
}

/**
 * Every root on [0, 1] of a smooth and costly function, ascending, and its extremes. Chebyshev interpolants find the
 * turns, so that two roots on either side of one are told apart however close they lie. A turn or an end that comes
 * within `touch` of 0 counts as one root.
 */
export function* everyRoot(f: Prober, touch: number): Steps<Roots> {
  const seen = new Map<number, Probe>();
  const probe: Prober = function* (place) {
    const at = Math.abs(place - Math.round(place * 1024) / 1024) < 1e-15 ? Math.round(place * 1024) / 1024 : place;
    if (!seen.has(at)) seen.set(at, yield* f(at));
    return seen.get(at)!;
  };
  const inOrder = (): Probe[] => [...seen.values()].sort((a, b) => a.at - b.at);
  yield* within(survey(probe, 0, 1), 0, 0.8);
  yield* sharpenTurns(probe, inOrder());
  const places = yield* rootsAmong(probe, inOrder(), touch);
  const roots = yield* withStretches(probe, inOrder(), places, touch);
  const byValue = inOrder().sort((a, b) => a.value - b.value);
  return { roots, lowest: byValue[0], highest: byValue.at(-1)! };
}
