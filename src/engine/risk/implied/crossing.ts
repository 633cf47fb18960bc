import type { Steps } from "../../steps";

/** A function's value at one place, and a bound on its error. */
export interface Probe {
  readonly at: number;
  readonly value: number;
  readonly error: number;
}

const NARROWEST = 1e-12;

/** Where the polynomial in the value, through these probes, gives a value of 0. */
function inverseInterpolation(probes: readonly Probe[]): number {
  const weightOf = (own: Probe): number =>
    probes.reduce((weight, other) => (other === own ? weight : (weight * other.value) / (other.value - own.value)), 1);
  return probes.reduce((sum, probe) => sum + probe.at * weightOf(probe), 0);
}

/**
 * The probe at which a costly function is 0 within its error, by inverse cubic interpolation through the best probes
 * so far, and bisection where that stalls. The function is positive at `positive` and negative at `negative`. An end
 * is probed only if the search runs into it, and is returned if its sign proves wrong. `known` has two or more probes.
 */
export function* findCrossing<Found extends Probe>(
  probe: (at: number) => Steps<Found>,
  ends: { readonly positive: number; readonly negative: number },
  known: readonly Found[],
): Steps<Found> {
  let { positive, negative } = ends;
  const probes: Found[] = [];
  const isInside = (at: number): boolean => (at - positive) * (at - negative) < 0;
  const isUnseen = (at: number): boolean => probes.every((seen) => seen.at !== at);
  const note = (found: Found): void => {
    probes.push(found);
    probes.sort((a, b) => Math.abs(a.value) - Math.abs(b.value));
    if (!isInside(found.at)) return;
    if (found.value > 0) positive = found.at;
    else negative = found.at;
  };
  known.forEach(note);
  for (let stalls = 0; ;) {
    const [best] = probes;
    if (Math.abs(best.value) <= best.error || Math.abs(positive - negative) < NARROWEST) return best;
    const guesses = [4, 2].map((count) => inverseInterpolation(probes.slice(0, count)));
    const guess = stalls < 2 ? guesses.find(isInside) : undefined;
    const end = guess === undefined ? [positive, negative].find(isUnseen) : undefined;
    const found = yield* probe(guess ?? end ?? (positive + negative) / 2);
    if (end !== undefined && found.value > 0 !== (end === positive)) return found;
    stalls = guess !== undefined && Math.abs(found.value) > Math.abs(best.value) / 2 ? stalls + 1 : 0;
    note(found);
  }
}
