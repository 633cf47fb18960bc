// Lets contracts on one portfolio share the distributions of its defaults. A kept sum is the one that the kernels
// would give again, digit for digit, so no result depends on what was priced before it.
import type { Factors, Line } from "../copulas/factor-form";
import { areEqual } from "../math/lists";
import type { Nodes } from "./integrand";
import type { DistributionSums } from "./recursion";

/** How many more doubles may be kept. */
export interface Room {
  left: number;
}

interface KeptSum {
  readonly nodes: Nodes;
  readonly states: number;
  readonly tolerance: number;
  readonly sums: DistributionSums;
}

const kept = new WeakMap<Line, { readonly room: Room; readonly sums: KeptSum[] }>();

/** Remembers the factors at each value of `x`, and the sums over them, while there is room. */
export function keeping(factorsAt: (x: number) => Factors, room: Room): (x: number) => Factors {
  const known = new Map<number, Factors>();
  return (x) => {
    let factors = known.get(x);
    if (factors || room.left <= 0) return factors ?? factorsAt(x);
    factors = factorsAt(x);
    if ("link" in factors) {
      kept.set(factors, { room, sums: [] });
      room.left -= 3 * factors.terms.length * factors.terms[0].offsets.length + 100;
    } else {
      factors = { ...factors, given: keeping(factors.given, room) };
    }
    known.set(x, factors);
    return factors;
  };
}

/** The sums of the counts of defaults, from `compute` unless this line has kept them. */
export function keptCounts(
  line: Line,
  nodes: Nodes,
  states: number,
  tolerance: number,
  compute: () => DistributionSums,
): DistributionSums {
  const shelf = kept.get(line);
  if (!shelf) return compute();
  const known = shelf.sums.find(
    (sum) =>
      sum.states === states &&
      sum.tolerance === tolerance &&
      areEqual(sum.nodes.points, nodes.points) &&
      areEqual(sum.nodes.weights, nodes.weights),
  );
  if (known) return known.sums;
  const sums = compute();
  if (shelf.room.left <= 0) return sums;
  const blocks = Array.from({ length: 2 * sums.stride }, (_, j) => sums.blocks[sums.start + j]);
  shelf.sums.push({ nodes, states, tolerance, sums: { ...sums, blocks, start: 0 } });
  shelf.room.left -= blocks.length + 3 * nodes.points.length;
  return sums;
}
