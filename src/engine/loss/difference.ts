import type { Integrand } from "./integrand";

/** (one − other) / size, on the same nodes. `size` is how small the difference is beside either, so their bounds stay. */
export function scaledDifference(one: Integrand, other: Integrand, size: number): Integrand {
  return {
    ...one,
    nodeCost: one.nodeCost + other.nodeCost,
    sum(factor, nodes, tolerance) {
      const [sums, others] = [one, other].map((integrand) => integrand.sum(factor, nodes, (size * tolerance) / 2));
      for (let k = 0; k < one.size; k++) {
        sums.values[k] = (sums.values[k] - others.values[k]) / size;
        sums.checks[k] = (sums.checks[k] - others.checks[k]) / size;
        sums.errors[k] = (sums.errors[k] + others.errors[k]) / size;
      }
      return sums;
    },
  };
}
