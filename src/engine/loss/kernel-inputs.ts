import type { Line } from "../copulas/factor-form";
import { useLink } from "../kernels/link-table";
import { openWorkspace } from "../kernels/load";
import type { Workspace } from "../kernels/workspace";
import type { Nodes } from "./integrand";
import type { Lattice } from "./lattice";

/** A weight of exactly 0 would make a kernel's cutoff, which it divides, undefined. */
const NO_WEIGHT = 1e-300;

function storeNodes(workspace: Workspace, { points, weights, checks }: Nodes): void {
  const count = Math.ceil(points.length / workspace.lanes) * workspace.lanes;
  const address = workspace.reserve(3 * count);
  const { doubles } = workspace;
  for (let j = 0, at = address / 8; j < count; j++, at++) {
    const isReal = j < points.length;
    doubles[at] = points[isReal ? j : j - 1];
    doubles[at + count] = isReal ? Math.max(weights[j], NO_WEIGHT) : NO_WEIGHT;
    doubles[at + 2 * count] = isReal ? checks[j] : 0;
  }
  workspace.kernels.setNodes(address, count);
}

function storeTerms(workspace: Workspace, { terms }: Line, speeds: readonly number[] | undefined): void {
  const rows = terms[0].offsets.length;
  const address = workspace.reserve(terms.length * (3 * rows + 1));
  const { doubles } = workspace;
  let at = address / 8;
  for (const term of terms) {
    doubles[at++] = term.share;
    const { offsets, slopes } = term;
    for (let row = 0; row < rows; row++) {
      doubles[at + row] = offsets[row];
      doubles[at + rows + row] = slopes[row];
    }
    if (speeds) term.gains().forEach((gain, row) => (doubles[at + 2 * rows + row] = gain * speeds[row]));
    at += 3 * rows;
  }
  workspace.kernels.setTerms(address, terms.length, rows);
}

/** Readies the kernels for one call. `speeds` are how fast each row's own default probability moves. */
export function prepareKernels(line: Line, nodes: Nodes, speeds?: readonly number[]): Workspace {
  const workspace = openWorkspace();
  useLink(workspace, line.link);
  storeTerms(workspace, line, speeds);
  storeNodes(workspace, nodes);
  return workspace;
}

export function storeSteps(workspace: Workspace, { units, fractions, outcomes }: Lattice): void {
  workspace.kernels.setSteps(workspace.store(units), workspace.store(fractions), outcomes);
}
