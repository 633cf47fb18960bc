import { sum } from "../math/lists";

/** Defaults that are rarer than this, taken together, may be missing from a run and so from its standard error. */
const SELDOM = 1e-3;
/** Times the stake of a usual default. */
const OUTSIZED = 10;
/** Of the expected payment. */
const NEGLIGIBLE = 1e-5;

/** The names that plain paths hardly see, though so much is at stake on them that they move the price. */
export function hiddenNames(probabilities: readonly number[], stakes: readonly number[]): number[] {
  const expected = sum(stakes.map((stake, i) => stake * probabilities[i]));
  const usual = expected / sum(probabilities);
  let chance = 0;
  return [...stakes.keys()]
    .filter((i) => stakes[i] > OUTSIZED * usual)
    .sort((i, j) => stakes[j] - stakes[i])
    .filter((i) => (chance += probabilities[i]) < SELDOM && stakes[i] * probabilities[i] > NEGLIGIBLE * expected);
}
