import type { Measure } from "../../math/measure";
import type { RandomStream } from "../../math/random";

/** Nearer to independence than this, no result can tell the difference. */
export const NEGLIGIBLE_DEPENDENCE = 1e-14;
/** Kendall's tau is above 0.9996 here. Beyond, `comonotone` serves. */
export const LARGEST_THETA = 10_000;

/** C(u) = ψ(Σ ψ⁻¹(uᵢ)), where ψ is the Laplace transform of a frailty. In logarithms, so that nothing overflows. */
export interface ArchimedeanGenerator {
  /** ψ(exp(logArgument)). */
  value(logArgument: number): number;
  /** log ψ⁻¹(u). */
  logInverse(u: number): number;
  /** log |dψ⁻¹/du|. */
  logInverseSlope(u: number): number;
  /** The function log t ↦ log |ψ⁽ᵒʳᵈᵉʳ⁾(t)|, for an order of at least 1. */
  logDerivative(order: number): (logArgument: number) => number;
  /** The distribution of the frailty's logarithm, fine enough for this many names. */
  logFrailty(names: number): Measure;
  /** Set where the copula is known to be its own survival copula. */
  readonly isRadiallySymmetric?: boolean;
  /** Where it has a closed form: draws the frailty, given `known` uniforms whose ψ⁻¹ add up to `argument`. */
  readonly frailtyGiven?: (known: number, argument: number, random: RandomStream) => number;
  readonly frailtyDraw: FrailtyDraw;
}

/** Draws the frailty's logarithm from the first `scores` of some standard normals. */
export interface FrailtyDraw {
  readonly scores: number;
  logarithm(scores: Float64Array): number;
  /** Where that is quicker: for many paths at once, from a row for each score. */
  readonly logarithms?: (scores: Float64Array, out: Float64Array) => void;
}

/** The rows of a recurrence, by order. It goes on from the last row, as conditioning asks for each order in turn. */
export function rowsByOrder(
  first: { order: number; row: number[] },
  next: (previous: number[], order: number) => number[],
): (order: number) => number[] {
  let { order: reached, row } = first;
  return (order) => {
    if (order < reached) ({ order: reached, row } = first);
    while (reached < order) row = next(row, reached++);
    return row;
  };
}
