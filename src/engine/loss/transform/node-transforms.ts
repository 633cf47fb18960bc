// Laplace transforms of a sum of defaults, given the factors. Complex lists hold real and imaginary parts in turn.
import { type InnerFactor, lazily } from "../../copulas/factor-form";
import { useLink } from "../../kernels/link-table";
import { openWorkspace } from "../../kernels/load";
import { Workspace } from "../../kernels/workspace";
import { sum } from "../../math/lists";
import type { NodeSums, Nodes } from "../integrand";
import { storeNodes, storeTerms } from "../kernel-inputs";

/** Each row is `count` like loans, whose defaults each add `amount`, which may be negative. */
export interface Summands {
  readonly amounts: readonly number[];
  readonly counts: readonly number[];
}

/** The transform is taken at damping + i × m × frequency, for m below `size`, which is even. */
export interface Waves {
  readonly damping: number;
  readonly frequency: number;
  readonly size: number;
}

/** Rows × waves in one call of a kernel, whose table then stays in the processor's cache. */
const BLOCK = 16_384;
/** Rows × waves × nodes between pauses. */
export const WORK_A_SLICE = 4e6;

export const waveCount = (waves: readonly Waves[]): number => sum(waves.map(({ size }) => size));

function blocksOf(rows: readonly number[], { size }: Waves): (readonly number[])[] {
  const length = Math.max(Math.floor(BLOCK / size), 4);
  return Array.from({ length: Math.ceil(rows.length / length) }, (_, block) =>
    rows.slice(block * length, (block + 1) * length),
  );
}

/** Readies the kernels for these rows of a factor. What was reserved before stays where it is. */
function loadBlock(
  workspace: Workspace,
  factor: InnerFactor,
  rows: readonly number[],
  { amounts, counts }: Summands,
  waves: Waves,
  hasRates: boolean,
): void {
  const among = (values: readonly number[]): number[] => rows.map((row) => values[row]);
  const terms = factor.terms.map(({ share, offsets, slopes, gains }) => ({
    share,
    offsets: among(offsets),
    slopes: among(slopes),
    gains: () => among(gains()),
  }));
  storeTerms(workspace, { ...factor, terms }, hasRates ? rows.map(() => 1) : undefined);
  const block = workspace.reserve(4 * rows.length);
  const table = workspace.reserve(2 * waves.size * rows.length);
  const { doubles } = workspace;
  for (let j = 0, at = block / 8; j < rows.length; j++, at += 4) {
    const amount = amounts[rows[j]];
    doubles[at] = Math.exp(-waves.damping * amount);
    doubles[at + 1] = Math.cos(waves.frequency * amount);
    doubles[at + 2] = Math.sin(waves.frequency * amount);
    doubles[at + 3] = counts[rows[j]];
  }
  workspace.kernels.setWaves(waves.size, block, table);
}

function openOn(factor: InnerFactor, nodes: Nodes): { workspace: Workspace; groups: number } {
  const workspace = openWorkspace();
  useLink(workspace, factor.link);
  storeNodes(workspace, nodes);
  return { workspace, groups: Math.ceil(nodes.points.length / workspace.lanes) };
}

/** For each node, the transform of these rows' sum at all the waves. */
export function nodeTransforms(
  factor: InnerFactor,
  nodes: Nodes,
  rows: readonly number[],
  summands: Summands,
  all: readonly Waves[],
): Float64Array[] {
  const found = nodes.points.map(() => new Float64Array(2 * waveCount(all)));
  let first = 0;
  for (const waves of all) {
    const { workspace, groups } = openOn(factor, nodes);
    const { lanes } = workspace;
    const out = workspace.zeros(2 * waves.size * groups);
    for (let entry = 0; entry < waves.size * groups; entry++)
      workspace.doubles.fill(1, out / 8 + 2 * entry * lanes, out / 8 + (2 * entry + 1) * lanes);
    for (const block of blocksOf(rows, waves)) {
      workspace.briefly(() => {
        loadBlock(workspace, factor, block, summands, waves, false);
        const hasCounts = block.some((row) => summands.counts[row] > 1);
        workspace.kernels.multiplyTransforms(hasCounts, 1, workspace.zeros(2 * block.length), out);
      });
    }
    const { doubles } = workspace;
    found.forEach((own, node) => {
      const start = out / 8 + Math.floor(node / lanes) * 2 * waves.size * lanes + (node % lanes);
      for (let j = 0; j < 2 * waves.size; j++) own[first + j] = doubles[start + j * lanes];
    });
    first += 2 * waves.size;
  }
  return found;
}

/** Complex weights on the transform. A payoff's mean is the real part of their sum with it. */
export interface PayoffWeights {
  readonly value: Float64Array;
  /** Of the payoff's slope by the sum. */
  readonly slope: Float64Array;
}

/** The kinds that `addRowSlopes` finds for each row. */
export const [BY_PROBABILITY, ON_DEFAULT, BY_AMOUNT, SLOPE_KINDS] = [0, 1, 2, 3];

/** Adds each row's weighted sums over the nodes, and their checks. `whole` is the transform of the whole sum at each node. */
export function addRowSlopes(
  { values, checks }: Pick<NodeSums, "values" | "checks">,
  factor: InnerFactor,
  nodes: Nodes,
  rows: readonly number[],
  summands: Summands,
  all: readonly Waves[],
  payoff: PayoffWeights,
  whole: readonly Float64Array[],
): void {
  let first = 0;
  for (const waves of all) {
    const { workspace, groups } = openOn(factor, nodes);
    const { lanes } = workspace;
    const weights = workspace.zeros(4 * waves.size * groups);
    whole.forEach((own, node) => {
      let at = weights / 8 + Math.floor(node / lanes) * 4 * waves.size * lanes + (node % lanes);
      for (let j = first; j < first + 2 * waves.size; j += 2) {
        for (const weight of [payoff.value, payoff.slope]) {
          workspace.doubles[at] = weight[j] * own[j] - weight[j + 1] * own[j + 1];
          workspace.doubles[at + lanes] = weight[j] * own[j + 1] + weight[j + 1] * own[j];
          at += 2 * lanes;
        }
      }
    });
    for (const block of blocksOf(rows, waves)) {
      workspace.briefly(() => {
        loadBlock(workspace, factor, block, summands, waves, true);
        const size = SLOPE_KINDS * block.length;
        const out = workspace.zeros(2 * size);
        workspace.kernels.sumTransformSlopes(weights, workspace.zeros(2 * size), out);
        for (let j = 0; j < size; j++) {
          const place = SLOPE_KINDS * block[Math.floor(j / SLOPE_KINDS)] + (j % SLOPE_KINDS);
          values[place] += workspace.doubles[out / 8 + j];
          checks[place] += workspace.doubles[out / 8 + size + j];
        }
      });
    }
    first += 2 * waves.size;
  }
}

/** The same factor, whose gains are found once however many blocks ask. */
export function withKeptGains(factor: InnerFactor): InnerFactor {
  return { ...factor, terms: factor.terms.map((term) => ({ ...term, gains: lazily(() => term.gains()) })) };
}

/** The real part of Σ weights × transform. */
export function meanBy(weights: Float64Array, transform: ArrayLike<number>): number {
  let mean = 0;
  for (let j = 0; j < weights.length; j += 2) mean += weights[j] * transform[j] - weights[j + 1] * transform[j + 1];
  return mean;
}
