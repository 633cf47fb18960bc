// A contract's derivatives by every name, as functions of time. They take the place of a profile's contracts.
import type { Factors } from "../../../copulas/factor-form";
import { type AdjointRequest, GRADIENT_KINDS, adjointIntegrand } from "../../../loss/adjoint";
import { scaledDifference } from "../../../loss/difference";
import { expectation } from "../../../loss/expectation";
import type { Expectation } from "../../../loss/integrand";
import { probedAdjointIntegrand } from "../../../loss/probed-adjoint";
import { sum } from "../../../math/lists";
import type { LiveNames } from "../../../pricing/live-names";
import type { Profile } from "../../../pricing/quadrature/profile";
import type { Steps } from "../../../steps";

/** A sample has these blocks, each with an entry for every live name. A hazard moves in parallel. */
export const [HAZARD, LOADING, JUMP, RECOVERY] = GRADIENT_KINDS.keys();
export const BLOCKS = GRADIENT_KINDS.length;

export interface GradientProfile extends Profile {
  /** What each name's default would pay and write down at once. The samples of `JUMP` count from there. */
  readonly atOnce: { readonly paid: readonly number[]; readonly writtenDown: readonly number[] };
}

/** The live names up to a contract's maturity, and those whose derivative by loading is wanted. */
export interface GradientNames extends LiveNames {
  readonly maturity: number;
  /** The expected number of defaults by then. */
  readonly defaults: number;
  readonly loaded: readonly boolean[];
}

/**
 * The derivatives of one expected payoff at `time`. `RECOVERY` holds those by each name's amount. `tolerance` is as
 * if each block were about as large as the payoff. With `less`, they are less those on another lattice, and are then
 * expected to be at most `size` times as large.
 */
export function* gradientAt(
  time: number,
  { names, maturity, defaults, loaded }: GradientNames,
  factors: Factors,
  request: Omit<AdjointRequest, "scales" | "loaded">,
  tolerance: number,
  less?: Pick<AdjointRequest, "lattice" | "payoff"> & { readonly size: number },
): Steps<Expectation> {
  const { probabilities } = request;
  const scales = {
    probability: Math.max(sum(probabilities), time / maturity),
    loading: names.length,
    jump: Math.max(defaults, 1),
    amount: 1,
  };
  const whole = probedAdjointIntegrand({ ...request, scales, loaded });
  const size = less?.size ?? 1;
  const integrand = less
    ? scaledDifference(whole, adjointIntegrand({ ...request, ...less, scales, loaded }), size)
    : whole;
  const { values, errors } = yield* expectation(factors, integrand, tolerance / size);
  GRADIENT_KINDS.forEach((kind, block) => {
    const unscale = size / scales[kind];
    for (let name = 0, k = block * names.length; name < names.length; name++, k++) {
      const factor = block === HAZARD ? unscale * time * (1 - probabilities[name]) : unscale;
      values[k] *= factor;
      // An entry that is not wanted is exactly 0, and an error in it would be refined down to rounding.
      errors[k] *= block === LOADING && !loaded[name] ? 0 : factor;
    }
  });
  return { values, errors };
}
