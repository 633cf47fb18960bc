// A twist raises a name's odds exponentially in its amount, so beside a large name a small one is hardly twisted at
// all. Names of unlike sizes are therefore twisted in turn, each class towards what the larger ones have left to do.
import { sum } from "../math/lists";
import type { PathModel } from "./model";

/** Names that one twist serves. */
export interface SizeClass {
  readonly names: readonly number[];
  readonly largest: number;
  readonly smallest: number;
  readonly typical: number;
  /** The amount if all of them default. */
  readonly reach: number;
  /** That of all the later classes. */
  readonly laterReach: number;
}

/** Within a class, one name's odds are raised by at most about this many times another's. */
const MOST_FAVOUR = 300;
const WIDEST_RATIO = 4;
/** A sum of this many of its largest amount is no longer lumpy, and one twist serves whatever is in it. */
const GRANULAR = 8;
/** Fewer large names than this have too few totals for a mean to aim at, so each is a class. */
const FEWEST_TOGETHER = 6;

/** The names at risk, largest first, for triggers from `lowest` on. Most portfolios are one class. */
export function sizeClasses({ amounts, probabilities }: Omit<PathModel, "tilts">, lowest: number): SizeClass[] {
  const reachOf = (names: readonly number[]): number => sum(names.map((i) => amounts[i]));
  const classes: SizeClass[] = [];
  const add = (names: number[], later: readonly number[]): void => {
    const [own, reach] = [names.map((i) => amounts[i]), reachOf(names)];
    const [largest, smallest, typical] = [Math.max(...own), Math.min(...own), reach / names.length];
    classes.push({ names, largest, smallest, typical, reach, laterReach: reachOf(later) });
  };
  let left = [...amounts.keys()].filter((i) => amounts[i] > 0 && probabilities[i] > 0);
  for (let gap = lowest; left.length > 0;) {
    const top = left.reduce((best, i) => (amounts[i] > amounts[best] ? i : best));
    const expected = sum(left.map((i) => probabilities[i] * amounts[i]));
    // Making the top name all but sure to default raises its odds by 10 / p.
    const share = Math.max(1 / WIDEST_RATIO, 1 - Math.log(MOST_FAVOUR) / Math.log(10 / probabilities[top]));
    const least = Math.max(gap, expected) >= GRANULAR * amounts[top] ? 0 : share * amounts[top];
    const names = left.filter((i) => amounts[i] >= least);
    left = left.filter((i) => amounts[i] < least);
    gap -= reachOf(names);
    if (left.length === 0 || names.length >= FEWEST_TOGETHER) add(names, left);
    else names.sort((i, j) => amounts[j] - amounts[i]).forEach((i, k) => add([i], [...names.slice(k + 1), ...left]));
  }
  return classes;
}

/** A mean cannot be twisted all the way to its names' reach. */
const shortOfAll = (reach: number, { smallest }: SizeClass): number => reach - 0.3 * smallest;

/** The mean of this class and the later ones together, at which their amount is likely to exceed `gap`. */
export function jointAim(own: SizeClass, gap: number): number {
  return Math.min(gap + own.typical, shortOfAll(own.reach + own.laterReach, own));
}

/**
 * The most that a class's own mean is twisted to: midway between the defaults that pass `gap` and those that fall
 * just short of it, unless the later classes could never make up for that.
 */
export function ownAim(own: SizeClass, gap: number): number {
  const { typical, reach, laterReach } = own;
  const midway = (Math.max(Math.floor(gap / typical), 0) + 0.5) * typical;
  const needed = gap > laterReach ? gap - laterReach + own.smallest / 2 : 0;
  return Math.min(Math.max(midway, needed), shortOfAll(reach, own));
}
