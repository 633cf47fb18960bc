import gammainc from "@stdlib/math-base-special-gammainc";
import { findRoot } from "../math/roots";

export function chiSquareCdf(x: number, freedom: number): number {
  return gammainc(x / 2, freedom / 2);
}

/** For a probability no closer to 1 than 1e-12. */
export function chiSquareQuantile(p: number, freedom: number): number {
  return findRoot((x) => chiSquareCdf(x, freedom) - p, 0, 2 * freedom + 100);
}
