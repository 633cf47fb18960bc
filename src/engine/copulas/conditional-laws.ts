import { Refusal } from "../errors";
import { normalQuantile } from "../math/special";
import type { Steps } from "../steps";
import type { CubePoints } from "./points";

/** Fills `out` with one draw, from a source of independent uniforms inside (0, 1). */
export type Draw = (random: () => number, out: Float64Array) => void;

/** The laws of a copula's later coordinates given its earlier ones. They take no notice of `survival`. */
export interface ConditionalLaws {
  /** Φ⁻¹ of P(Uⱼ ≤ uⱼ | U₁ = u₁, …, Uⱼ₋₁ = uⱼ₋₁), a column for each j. */
  scores(points: CubePoints): Steps<Float64Array[]>;
  /** Draws the coordinates after these first ones, which it leaves alone in `out`. */
  given(first: readonly number[]): Draw;
}

/** Φ⁻¹ of a probability that comes with its complement, so that both tails keep their digits. Always finite. */
export function scoreOf(below: number, above: number): number {
  return (below < above ? 1 : -1) * normalQuantile(Math.max(Math.min(below, above), 1e-300));
}

export function impossibleValues(): Refusal {
  const problem =
    "the copula ties these names so closely that they cannot take these values together. Fix fewer of them.";
  return new Refusal({ argument: "given", problem });
}
