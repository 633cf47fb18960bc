import { sum } from "../math/lists";
import type { Steps } from "../steps";

/** Pairs of coordinates that take a few milliseconds. */
const BETWEEN_PAUSES = 1e6;

/** The pairs of coordinates that `cramerVonMises` compares. */
export const comparisonsIn = (rows: number, series: number): number => (rows * rows * series) / 2;

/**
 * n ∫ (D(u) − Π uₖ)² du, where D is the distribution function of n points E: Sn(B) of Genest, Rémillard and Beaudoin
 * (2009). With S = 1 − E it is n/3ᵈ − 2 Σᵢ Πₖ (1 − Eᵢₖ²)/2 + Σᵢ Σⱼ Πₖ min(Sᵢₖ, Sⱼₖ)/n. `complements` are S's columns.
 */
export function* cramerVonMises(complements: readonly Float64Array[]): Steps<number> {
  const rows = complements[0].length;
  const products = new Float64Array(rows);
  let [single, double, compared] = [0, 0, 0];
  for (let i = 0; i < rows; i++) {
    let [own, cross] = [1, 1];
    products.fill(1, 0, i);
    for (const column of complements) {
      const s = column[i];
      own *= s;
      cross *= (s * (2 - s)) / 2;
      for (let j = 0; j < i; j++) {
        // The smaller, by arithmetic in place of a branch that the processor would guess wrongly half the time.
        const isBelow = +(column[j] < s);
        products[j] *= isBelow * column[j] + (1 - isBelow) * s;
      }
    }
    single += cross;
    double += own + 2 * sum(products.subarray(0, i));
    if ((compared += i * complements.length) < BETWEEN_PAUSES) continue;
    compared = 0;
    yield (i / rows) ** 2;
  }
  return rows / 3 ** complements.length - 2 * single + double / rows;
}
