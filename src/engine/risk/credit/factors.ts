import type { Factors, Term } from "../../copulas/factor-form";
import { largestSize } from "../../loss/integrand";
import { NORMAL_MEASURE } from "../../math/measure";

const innermostTerm = (factors: Factors): Term =>
  "link" in factors ? factors.terms[0] : innermostTerm(factors.given(0));

/**
 * The same factors, with fewer nodes on the outer normal ones. Where all names move one way with the innermost
 * factor, a move of an outer one is at most a multiple of a move of that. Averaged over it, a payoff is then as smooth
 * as that multiple and the names' own slopes make it, however many names there are.
 */
export function withSmoothOuterFactors(factors: Factors): Factors {
  if ("link" in factors) return factors;
  const smoothed = { ...factors, given: (x: number) => withSmoothOuterFactors(factors.given(x)) };
  if (factors.measure !== NORMAL_MEASURE) return smoothed;
  const [{ offsets, slopes: inner }, moved] = [0, 1].map((x) => innermostTerm(factors.given(x)));
  if (!inner.every((slope) => slope * inner[0] > 0)) return smoothed;
  const outer = moved.offsets.map((offset, i) => offset - offsets[i]);
  const multiple = largestSize(outer.map((slope, i) => slope / inner[i]));
  return { ...smoothed, sharpness: Math.min(factors.sharpness, multiple + 2 * largestSize(outer)) };
}
