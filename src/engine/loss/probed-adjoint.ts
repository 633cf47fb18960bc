// Among many names that differ only in their offset, each derivative is a smooth function of that. So a few names are
// taken one by one as probes, beside the bulk of all the others, whose derivatives are interpolated.
import { type InnerFactor, type Term, lazily } from "../copulas/factor-form";
import { openWorkspace } from "../kernels/load";
import { lejaRule } from "../math/leja";
import { type AdjointRequest, GRADIENT_KINDS, adjointIntegrand } from "./adjoint";
import { type Integrand, type NodeSums, type Nodes, zeros } from "./integrand";
import { suitsBulk } from "./recursion";

const PROBES = 16;
/** With fewer names in the bulk, all are as quick one by one. */
const LEAST_NAMES = 80;
/** The part of the tolerance that the bulk and the interpolation may take. */
const SHARE = 0.2;

function highestInBulk(offsets: readonly number[]): number {
  const workspace = openWorkspace();
  const [gathered, rest] = [workspace.store(offsets), workspace.reserve(offsets.length)];
  const count = workspace.kernels.gatherBulk(gathered, offsets.length, rest);
  if (count === offsets.length) return Infinity;
  return workspace.view(gathered, count).reduce((highest, offset) => Math.max(highest, offset));
}

function termAmong(term: Term, among: (values: readonly number[]) => number[]): Term {
  const loadingGains = (): ReturnType<Required<Term>["loadingGains"]> => {
    const { offsets, slopes } = term.loadingGains!();
    return { offsets: among(offsets), slopes: among(slopes) };
  };
  const gains = lazily(() => among(term.gains()));
  return { share: term.share, offsets: among(term.offsets), slopes: among(term.slopes), gains, loadingGains };
}

/** Undefined where the names do not suit, or the error would be too large. */
function sumByProbes(
  request: AdjointRequest,
  factor: InnerFactor,
  nodes: Nodes,
  tolerance: number,
): NodeSums | undefined {
  const [term] = factor.terms;
  const { offsets } = term;
  const highest = highestInBulk(offsets);
  const [members, outliers]: number[][] = [[], []];
  for (let name = 0; name < offsets.length; name++) (offsets[name] <= highest ? members : outliers).push(name);
  if (members.length < LEAST_NAMES) return undefined;
  const { probes, spread } = lejaRule(
    members.map((name) => offsets[name]),
    PROBES,
  );
  const singly = [...probes.map((member) => members[member]), ...outliers];
  const among = <Item>(items: readonly Item[]): Item[] => singly.map((name) => items.at(name)!);
  const { lattice, probabilities, loaded } = request;
  const few = adjointIntegrand({
    ...request,
    lattice: { ...lattice, units: among(lattice.units) },
    probabilities: among(probabilities),
    loaded: among(loaded),
    bulk: {
      offsets: members.filter((_, member) => !probes.includes(member)).map((name) => offsets[name]),
      slope: term.slopes[0],
    },
  }).sum({ ...factor, terms: [termAmong(term, among)] }, nodes, tolerance);
  if (!(few.errors[0] <= SHARE * tolerance)) return undefined;

  const size = GRADIENT_KINDS.length * offsets.length;
  const all: NodeSums = { values: zeros(size), checks: zeros(size), errors: zeros(size) };
  const spreadOut = zeros(members.length);
  for (let kind = 0; kind < GRADIENT_KINDS.length; kind++) {
    const [from, to] = [kind * singly.length, kind * offsets.length];
    const fill = (known: readonly number[], out: number[]): number => {
      const error = spread((probe) => known[from + probe], (SHARE * tolerance) / (2 * PROBES), spreadOut);
      for (let j = 0; j < members.length; j++) out[to + members[j]] = spreadOut[j];
      for (let j = probes.length; j < singly.length; j++) out[to + singly[j]] = known[from + j];
      return error;
    };
    const error = few.errors[0] + fill(few.values, all.values);
    if (!(error <= SHARE * tolerance)) return undefined;
    fill(few.checks, all.checks);
    all.errors.fill(error, to, to + offsets.length);
  }
  return all;
}

/** As `adjointIntegrand`, and quicker on a large pool of like names. */
export function probedAdjointIntegrand(request: AdjointRequest): Integrand {
  const whole = adjointIntegrand(request);
  const { lattice, speeds, loaded } = request;
  const areAlike = lattice.counts && !speeds && loaded.every((isLoaded) => isLoaded === loaded[0]);
  if (!areAlike || loaded.length < LEAST_NAMES) return whole;
  return {
    ...whole,
    sum: (factor, nodes, tolerance) =>
      (suitsBulk(factor) && sumByProbes(request, factor, nodes, tolerance)) || whole.sum(factor, nodes, tolerance),
  };
}
