import type { InnerFactor } from "../copulas/factor-form";
import { useLink } from "../kernels/link-table";
import { openWorkspace } from "../kernels/load";
import type { Workspace } from "../kernels/workspace";
import type { Nodes } from "./integrand";
import type { Lattice } from "./lattice";
import { riskierWay } from "./slopes";

/** A weight of exactly 0 would make a kernel's cutoff, which it divides, undefined. */
const NO_WEIGHT = 1e-300;

/** With a `direction` of 1 or −1, the nodes go in that order, along which every name's risk must rise. */
export function storeNodes(workspace: Workspace, { points, weights, checks }: Nodes, direction = 0): void {
  const last = points.length - 1;
  const count = Math.ceil(points.length / workspace.lanes) * workspace.lanes;
  const address = workspace.reserve(3 * count);
  const { doubles } = workspace;
  let isOrdered = direction !== 0;
  for (let j = 0, at = address / 8; j < count; j++, at++) {
    const from = direction < 0 ? Math.max(last - j, 0) : Math.min(j, last);
    doubles[at] = points[from];
    doubles[at + count] = j <= last ? Math.max(weights[from], NO_WEIGHT) : NO_WEIGHT;
    doubles[at + 2 * count] = j <= last ? checks[from] : 0;
    if (j > 0 && direction * (doubles[at] - doubles[at - 1]) < 0) isOrdered = false;
  }
  workspace.kernels.setNodes(address, count, isOrdered);
}

export function storeTerms(workspace: Workspace, { terms }: InnerFactor, speeds: readonly number[] | undefined): void {
  const rows = terms[0].offsets.length;
  const address = workspace.reserve(terms.length * (3 * rows + 1));
  const { doubles } = workspace;
  let at = address / 8;
  for (const term of terms) {
    doubles[at++] = term.share;
    doubles.set(term.offsets, at);
    doubles.set(term.slopes, at + rows);
    if (speeds) {
      const gains = term.gains();
      for (let row = 0; row < rows; row++) doubles[at + 2 * rows + row] = gains[row] * speeds[row];
    }
    at += 3 * rows;
  }
  workspace.kernels.setTerms(address, terms.length, rows);
}

/** Readies the kernels for one call. `speeds` are how fast each row's own default probability moves. */
export function prepareKernels(factor: InnerFactor, nodes: Nodes, speeds?: readonly number[]): Workspace {
  const workspace = openWorkspace();
  useLink(workspace, factor.link);
  storeTerms(workspace, factor, speeds);
  storeNodes(workspace, nodes, riskierWay(factor));
  return workspace;
}

export function storeSteps(workspace: Workspace, { units, fractions, outcomes }: Lattice): void {
  workspace.kernels.setSteps(workspace.store(units), workspace.store(fractions), outcomes);
}
