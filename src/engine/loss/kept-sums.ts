// Lets contracts on one portfolio share the distributions of its defaults. A kept sum is the one that the kernels
// would give again, digit for digit, so no result depends on what was priced before it.
import type { Allowance } from "../context";
import type { Factors, InnerFactor } from "../copulas/factor-form";
import { areSameNumbers } from "../math/same-value";
import { type DistributionSums, type Nodes, zeros } from "./integrand";

/** All that a sum of counts depends on, beside its factor. */
export interface CountRequest {
  readonly states: number;
  readonly tolerance: number;
  readonly nodes: Nodes;
}

interface KeptFactor extends InnerFactor {
  readonly room: Allowance;
  readonly kept: { readonly request: CountRequest; readonly sums: DistributionSums }[];
}

const DOUBLE = 8;

/** Remembers the factors at each value of `x`, and the sums over them, while there is room. */
export function keeping(factorsAt: (x: number) => Factors, room: Allowance): (x: number) => Factors {
  const known = new Map<number, Factors>();
  return (x) => {
    if (known.has(x)) return known.get(x)!;
    const factors = factorsAt(x);
    const doubles = "link" in factors ? 3 * factors.terms.length * factors.terms[0].offsets.length : 0;
    if (!room.grow(DOUBLE * (doubles + 100))) return factors;
    const kept: Factors | KeptFactor =
      "link" in factors ? { ...factors, room, kept: [] } : { ...factors, given: keeping(factors.given, room) };
    known.set(x, kept);
    return kept;
  };
}

function isSameRequest({ states, tolerance, nodes }: CountRequest, other: CountRequest): boolean {
  return (
    states === other.states &&
    tolerance === other.tolerance &&
    areSameNumbers(nodes.points, other.nodes.points) &&
    areSameNumbers(nodes.weights, other.nodes.weights) &&
    areSameNumbers(nodes.checks, other.nodes.checks)
  );
}

/** The sums of the counts of defaults, from `compute` unless this factor has kept them. */
export function keptCounts(
  factor: InnerFactor | KeptFactor,
  request: CountRequest,
  compute: (factor: InnerFactor, request: CountRequest) => DistributionSums,
): DistributionSums {
  if (!("kept" in factor)) return compute(factor, request);
  const known = factor.kept.find((one) => isSameRequest(one.request, request));
  if (known) return known.sums;
  const sums = compute(factor, request);
  if (factor.room.grow(DOUBLE * (2 * sums.stride + 3 * request.nodes.points.length))) {
    const blocks = zeros(2 * sums.stride);
    for (let j = 0; j < blocks.length; j++) blocks[j] = sums.blocks[sums.start + j];
    factor.kept.push({ request, sums: { ...sums, blocks, start: 0 } });
  }
  return sums;
}
