// The derivatives of an expected payoff by every name at once, ready to be averaged over the factors.
import type { InnerFactor } from "../copulas/factor-form";
import type { Address } from "../kernels/exports";
import type { Workspace } from "../kernels/workspace";
import { type Integrand, largestSize, zeros } from "./integrand";
import { prepareKernels, storeSteps } from "./kernel-inputs";
import type { Lattice } from "./lattice";
import { largestGain } from "./quiet-nodes";
import { RECURSION } from "./recursion";

/**
 * An adjoint integrand has one block of each kind, with an entry for every name: the derivative by its own default
 * probability and by its loading, the rise if it defaults now, and the derivative by the amount that it adds.
 */
export const GRADIENT_KINDS = ["probability", "loading", "jump", "amount"] as const;
export type GradientKind = (typeof GRADIENT_KINDS)[number];

/** A payoff in each state of a lattice. */
export interface StatePayoff {
  /** Less its value past the last state. */
  readonly values: readonly number[];
  /** By the sum of the amounts, where they can change. On a split lattice, the values' central differences. */
  readonly slopes?: readonly number[];
}

export interface AdjointRequest {
  readonly lattice: Lattice;
  readonly payoff: StatePayoff;
  /** Each name's own default probability. */
  readonly probabilities: readonly number[];
  /** For each of a name's rows, its part of that probability. */
  readonly cumulative: readonly number[];
  /** Which of its rows a name takes if it defaults now. */
  readonly jumpRow: number;
  /** What each kind is multiplied by, so that one tolerance suits them all. */
  readonly scales: Readonly<Record<GradientKind, number>>;
  /** The names whose derivative by loading is wanted. The others get 0. */
  readonly loaded: readonly boolean[];
  /** On a lattice of counts: in place of the payoff, the rate at which other names at these speeds trigger it. */
  readonly speeds?: readonly number[];
  /** On a lattice of counts, and without `speeds`: further names, whose own derivatives are not wanted. */
  readonly bulk?: Bulk;
}

/** Names that the kernels have gathered, on the normal link. */
export interface Bulk {
  readonly offsets: readonly number[];
  readonly slope: number;
}

/** The kernels' blocks of rows have this many to spare. */
const SPARE_ROWS = 4;
const ROUNDING = 1e-15;

const differences = (values: readonly number[]): number[] => values.map((value, k) => (values[k + 1] ?? 0) - value);

/** Whether the kernel finds the slopes from the values, as their differences over two units. */
const takesDifferences = ({ split, outcomes }: Lattice, { slopes }: StatePayoff): boolean =>
  split && outcomes === 1 && slopes !== undefined;

/** Runs the kernel that suits the request, and returns where its sums are, with the error that a bulk has left. */
type Kernel = (workspace: Workspace, cutoff: number) => { readonly out: Address; readonly misplaced?: number };

function storeBulk(workspace: Workspace, { offsets, slope }: Bulk, allowed: number): boolean {
  const address = workspace.store([...offsets, 0]);
  const work = workspace.reserve(workspace.lanes * (2 * offsets.length + 80));
  return workspace.kernels.setBulk(address, offsets.length, slope, allowed, work);
}

function kernelFor({ lattice, payoff, jumpRow, speeds, bulk }: AdjointRequest): Kernel {
  const { states, outcomes, unit } = lattice;
  const rows = lattice.units.length;
  const rises = differences(payoff.values);
  const room = (workspace: Workspace, vectors: number, bands: number): [Address, Address] => {
    const out = workspace.zeros(8 * (rows + SPARE_ROWS));
    const work = workspace.zeros(7 * (rows + SPARE_ROWS) + vectors * (states + 4));
    workspace.reserve(workspace.lanes * bands * (states + 6));
    return [work, out];
  };
  if (speeds) {
    const bends = differences(rises);
    return (workspace, cutoff) => {
      const inputs = [workspace.store(bends), workspace.store(speeds)] as const;
      const [work, out] = room(workspace, 4, 2 * rows);
      workspace.kernels.sumFlowGradient(states, cutoff, ...inputs, work, out);
      return { out };
    };
  }
  if (lattice.counts) {
    const slopes = payoff.slopes && [...payoff.slopes.slice(1), 0];
    return (workspace, cutoff) => {
      const inputs = [workspace.store(rises), slopes ? workspace.store(slopes) : 0] as const;
      const [work, out] = room(workspace, 3, Math.ceil(rows / 4));
      if (bulk && !storeBulk(workspace, bulk, (rows + states) * cutoff)) return { out, misplaced: Infinity };
      return {
        out,
        misplaced: workspace.kernels.sumCountGradient(states, cutoff, bulk !== undefined, ...inputs, work, out),
      };
    };
  }
  if (takesDifferences(lattice, payoff)) {
    const { values, slopes } = payoff;
    // One more state at each end, such that its central differences are the slopes there too.
    const [first, last] = [values[1] - 2 * unit * slopes![0], values[states - 2] + 2 * unit * slopes![states - 1]];
    const extended = [first, ...values, last];
    return (workspace, cutoff) => {
      storeSteps(workspace, lattice);
      const input = workspace.store(extended);
      const [work, out] = room(workspace, 2, rows + 1);
      workspace.kernels.sumSplitGradient(states, cutoff, input, work, out);
      return { out };
    };
  }
  const payoffs = payoff.values.concat(payoff.slopes ?? zeros(states));
  return (workspace, cutoff) => {
    storeSteps(workspace, lattice);
    const input = workspace.store(payoffs);
    const [work, out] = room(workspace, 4, rows / outcomes);
    workspace.kernels.sumLossGradient(states, cutoff, input, jumpRow, work, out);
    return { out };
  };
}

/** ∂(a row's link's argument) / ∂loading is (constant + byFactor × x) × its derivative by the probability. */
function loadingRates(
  { terms: [term] }: InnerFactor,
  parts: readonly number[],
): { constant: number[]; byFactor: number[] } {
  const gains = term.gains();
  const { offsets, slopes } = term.loadingGains!();
  const relative = (value: number, row: number): number => value / (gains[row] * parts[row]);
  return { constant: offsets.map(relative), byFactor: slopes.map(relative) };
}

/** The most that one name's default can change the payoff. */
function largestEffect({ lattice, payoff, speeds }: AdjointRequest): number {
  const step = largestSize(differences(payoff.values)) * (largestSize(lattice.units) + 1);
  return Math.min(lattice.tally ? Infinity : step, largestSize(payoff.values)) * (speeds ? 1 + largestSize(speeds) : 1);
}

export function adjointIntegrand(request: AdjointRequest): Integrand {
  const { lattice, probabilities, cumulative, scales, loaded } = request;
  const { outcomes, states } = lattice;
  const names = probabilities.length;
  const rows = names * outcomes;
  const stride = rows + SPARE_ROWS;
  const parts = lattice.units.map((_, row) => cumulative[row % outcomes]);
  const kernel = kernelFor(request);
  const amountScale = scales.amount / (takesDifferences(lattice, request.payoff) ? 2 * lattice.unit : 1);
  const effect = largestEffect(request);
  const bound = Math.max(1, effect * Math.max(scales.probability, scales.jump));
  const rarest = probabilities.reduce((least, probability) => Math.min(least, probability));
  // A name's derivative is an average over the factors given that it is about to default, however rare that is.
  const tailBound = Math.max(10 * bound, (effect * scales.probability) / rarest);
  return {
    size: GRADIENT_KINDS.length * names,
    bound,
    tailBound,
    effect: (factor) => Math.max(tailBound, effect * scales.probability * largestGain(factor, parts)),
    nodeCost: 6 * RECURSION.cost(lattice),
    differentiates: true,
    sum(factor, nodes, tolerance) {
      const workspace = prepareKernels(factor, nodes, parts);
      const dropped = (1e-3 * tolerance) / bound;
      const { out, misplaced = 0 } = kernel(workspace, dropped / (rows + states));
      const { doubles } = workspace;
      const loading = loaded.includes(true) ? loadingRates(factor, parts) : undefined;
      const byName = (from: number): number[] => {
        const values = zeros(GRADIENT_KINDS.length * names);
        for (let name = 0, row = 0; name < names; name++) {
          for (const end = row + outcomes; row < end; row++) {
            const slope = doubles[from + row];
            values[name] += scales.probability * slope;
            if (loading && loaded[name]) {
              const sum = loading.constant[row] * slope + loading.byFactor[row] * doubles[from + stride + row];
              values[names + name] += scales.loading * sum;
            }
            values[2 * names + name] += scales.jump * doubles[from + 2 * stride + row];
            values[3 * names + name] += amountScale * doubles[from + 3 * stride + row];
          }
        }
        return values;
      };
      const values = byName(out / 8);
      const error = bound * (dropped + misplaced + ROUNDING * nodes.weights.reduce((sum, weight) => sum + weight, 0));
      return { values, checks: byName(out / 8 + 4 * stride), errors: zeros(values.length).fill(error) };
    },
  };
}
