import type { FactorForm, Factors } from "../../copulas/factor-form";
import { zeros } from "../../loss/integrand";
import { accumulatedRate } from "../../market/curve";
import type { Obligor } from "../../market/obligor";
import { probabilitiesAt } from "../live-names";
import type { TimeShape } from "./profile";

/** From here, a name's step is crossed while its default probability grows by less than a factor of 2. */
const ABRUPT = 1.5;
/** From here, names default in strict order. */
const IN_STEP = 1e6;
const MOST_CROSSINGS = 400;

/** Raises each name's entry to how far its link's argument moves for a relative change in its own probability. */
function raiseToSteepness(steepness: number[], factors: Factors, probabilities: readonly number[]): void {
  if (!("link" in factors)) {
    // A mixture's thresholds leap between its states.
    if (factors.measure[0].kind === "atoms") steepness.fill(ABRUPT);
    else raiseToSteepness(steepness, factors.given(0), probabilities);
    return;
  }
  for (const term of factors.terms) {
    const gains = term.gains();
    const outcomes = gains.length / probabilities.length;
    for (let i = 0, row = outcomes - 1; i < probabilities.length; i++, row += outcomes) {
      const p = probabilities[i];
      // Far out in a heavy tail the argument moves fast, but the link hardly does.
      const limit = factors.link.heavyTailed ? 1 + Math.abs(term.slopes[row]) / 2 : Infinity;
      steepness[i] = Math.max(steepness[i], Math.min(Math.abs(gains[row]) * p * (1 - p), limit));
    }
  }
}

/** The times at which one name's default probability overtakes another's, unless they are too many to stop at. */
function crossings(names: readonly Obligor[], ends: readonly number[]): number[] {
  const times: number[] = [];
  for (let piece = 1; piece < ends.length; piece++) {
    const [start, end] = [ends[piece - 1], ends[piece]];
    const [before, after] = [start, end].map((time) => names.map(({ hazard }) => accumulatedRate(hazard, time)));
    for (let i = 0; i < names.length; i++) {
      for (let j = 0; j < i; j++) {
        const part = (before[i] - before[j]) / (before[i] - before[j] - after[i] + after[j]);
        if (part > 1e-9 && part < 1 - 1e-9 && times.push(start + part * (end - start)) > MOST_CROSSINGS) return [];
      }
    }
  }
  return times;
}

const inOrder = (times: Iterable<number>): number[] =>
  [...times].sort((a, b) => a - b).filter((time, j, all) => j === 0 || time > all[j - 1] * (1 + 1e-10));

/**
 * Where the expected payoffs of these names, under any of these factor forms, are not smooth in time. A knot counts
 * even between equal rates, since a derivative by one of them has a kink there, and so has a nearby market.
 */
export function timeShape(names: readonly Obligor[], forms: readonly FactorForm[], horizon: number): TimeShape {
  const changes = new Set<number>();
  for (const { hazard } of names) for (const knot of hazard.knots) if (knot < horizon) changes.add(knot);
  const knots = inOrder(changes);
  const probabilities = probabilitiesAt(names, horizon);
  const steepness = zeros(names.length);
  for (const form of forms) raiseToSteepness(steepness, form(probabilities), probabilities);
  if (steepness.every((steep) => steep < ABRUPT)) return { knots, abrupt: false, inStep: [] };
  const inStep = names.filter((_, i) => steepness[i] >= IN_STEP);
  return { knots: inOrder([...knots, ...crossings(inStep, [...knots, horizon])]), abrupt: true, inStep };
}
