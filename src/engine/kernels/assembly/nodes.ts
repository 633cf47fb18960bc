// The quadrature nodes of one call, and the sums over them.
import { LANES, Lanes, WIDTH, add, mul, splat, total } from "./lanes";
import { lanesFrom } from "./vectors";

let block: usize = 0;
/** A multiple of the lanes. */
export let nodes: i32 = 0;
/** Whether every name is at least as likely to default at each node as at the one before. */
export let risksRise = false;

/** `address` holds the points, then their weights, then their weights in the check of the error. */
export function setNodes(address: usize, count: i32, isOrdered: bool): void {
  risksRise = isOrdered;
  block = address;
  nodes = count;
}

export function pointsFrom(node: i32): Lanes {
  return lanesFrom(block, node);
}

export function weightsFrom(node: i32): Lanes {
  return lanesFrom(block, nodes + node);
}

export function checksFrom(node: i32): Lanes {
  return lanesFrom(block, 2 * nodes + node);
}

/**
 * After a node at which all but `dropped` of the mass has passed the last state, the most weighted mass that later
 * nodes can leave within the states. Infinite where their order does not tell.
 */
export function massAfter(node: i32, dropped: Lanes): f64 {
  if (!risksRise) return Infinity;
  let weight = splat(0);
  for (let later = node + LANES; later < nodes; later += LANES) weight = add(weight, weightsFrom(later));
  return total(weight) * total(dropped);
}

/** Adds entries `low` to `high` of one node's result to both weighted sums. */
export function addNode(node: i32, result: usize, low: i32, high: i32, sums: usize, checks: usize): void {
  const weight = weightsFrom(node);
  const check = checksFrom(node);
  for (let place: usize = low * WIDTH, end: usize = (high + 1) * WIDTH; place < end; place += WIDTH) {
    const value = load<Lanes>(result + place);
    store<Lanes>(sums + place, add(load<Lanes>(sums + place), mul(weight, value)));
    store<Lanes>(checks + place, add(load<Lanes>(checks + place), mul(check, value)));
  }
}
