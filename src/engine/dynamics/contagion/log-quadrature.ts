import { Refusal } from "../../errors";
import { KRONROD } from "../../math/kronrod";
import { logAdd } from "../../math/logarithms";
import type { Atoms, RoughDensity, SmoothDensity } from "../../math/measure";
import type { Steps } from "../../steps";

/** The logarithms of several positive values. The first is a likelihood, which the others carry as a factor. */
export interface Logs {
  readonly values: Float64Array;
  /** About how much of the likelihood lay where a factor's density underflows. */
  lost: number;
}

export interface LogIntegrand {
  readonly size: number;
  /** So many of the values, from the first, each get a small relative error, however small they are. */
  readonly watched: number;
  at(x: number): Steps<Logs>;
}

/** A node or a panel with this share of every total ends the range. */
const LOG_NEGLIGIBLE = Math.log(1e-12);
/** The trapezoid rule's error is about the square of its gap to the rule of twice the step. */
const TRAPEZOID_GAP = 3e-5;
const MOST_HALVINGS = 12;
/** Of the Gauss rule inside a panel, which far exceeds the Kronrod rule's own. */
const LOG_PANEL_ERROR = Math.log(1e-7);
const MOST_ROUNDS = 60;

export function emptyLogs(size: number): Logs {
  return { values: new Float64Array(size).fill(-Infinity), lost: -Infinity };
}

/** total += exp(logWeight) × part. */
export function addLogs(total: Logs, part: Logs, logWeight = 0): Logs {
  const { values } = total;
  for (let j = 0; j < values.length; j++) values[j] = logAdd(values[j], part.values[j] + logWeight);
  total.lost = logAdd(total.lost, part.lost + logWeight);
  return total;
}

function exceeds(part: Float64Array, total: Float64Array, logShare: number, count: number): boolean {
  for (let j = 0; j < count; j++) if (part[j] > total[j] + logShare) return true;
  return false;
}

/** Whether the sums over alternate nodes differ by more than is allowed, and than the rounding of a huge logarithm. */
function differ(log: number, other: number): boolean {
  return Math.abs(log - other) > 2 * TRAPEZOID_GAP + 1e-13 * Math.abs(log);
}

export function tooUnlikely(): Refusal {
  const problem =
    "under it, these survivals and defaults are too unlikely to condition on. " +
    "Check the times, or choose less extreme dependence.";
  return new Refusal({ kind: "no-solution", argument: "copula", problem });
}

export function* overAtoms({ points, weights }: Atoms, integrand: LogIntegrand): Steps<Logs> {
  const total = emptyLogs(integrand.size);
  for (let j = 0; j < points.length; j++) {
    if (weights[j] > 0) addLogs(total, yield* integrand.at(points[j]), Math.log(weights[j]));
  }
  return total;
}

/**
 * The trapezoid rule. It covers `low` to `high`, walks on from both while the nodes matter, and then halves its
 * step beside those that do. Values with one peak each need no more than a single point to start from.
 */
export function* byTrapezoid(
  { density }: SmoothDensity,
  { low, high, step }: { low: number; high: number; step: number },
  integrand: LogIntegrand,
): Steps<Logs> {
  const { size, watched } = integrand;
  const coarse = emptyLogs(size);
  // A value that still matters where the density underflows is next to nothing, and no step could settle it.
  const isCutOff = new Array<boolean>(watched).fill(false);
  function* visit(x: number, sums: Logs): Steps<{ x: number; matters: boolean }> {
    const logWeight = Math.log(density(x));
    if (logWeight === -Infinity) return { x, matters: false };
    const node = yield* integrand.at(x);
    addLogs(sums, node, logWeight);
    const isLast = density(x + Math.sign(x) * step) === 0;
    if (isLast) coarse.lost = logAdd(coarse.lost, node.values[0] + logWeight);
    let matters = false;
    for (let j = 0; j < watched; j++) {
      // By a difference, since a huge logarithm would swallow a small term that was added to it.
      if (!(node.values[j] + logWeight - coarse.values[j] > LOG_NEGLIGIBLE)) continue;
      matters = true;
      isCutOff[j] ||= isLast;
    }
    return { x, matters };
  }

  let nodes = [yield* visit(0, coarse)];
  for (const stride of [-step, step]) {
    for (let last = nodes.at(-1)!; last.matters || (stride < 0 ? last.x > low : last.x < high); nodes.push(last)) {
      last = yield* visit(last.x + stride, coarse);
    }
    nodes.reverse();
  }

  for (let halving = 1; halving <= MOST_HALVINGS; halving++) {
    const added = emptyLogs(size);
    const finer = [nodes[0]];
    for (let j = 1; j < nodes.length; j++) {
      const [before, after] = [nodes[j - 1], nodes[j]];
      if (before.matters || after.matters) finer.push(yield* visit((before.x + after.x) / 2, added));
      finer.push(after);
    }
    nodes = finer;
    const isRough = isCutOff.some((isCut, j) => !isCut && differ(added.values[j], coarse.values[j]));
    addLogs(coarse, added);
    if (!isRough) return addLogs(emptyLogs(size), coarse, Math.log(step / 2 ** halving));
  }
  throw tooUnlikely();
}

interface LogPanel extends Logs {
  readonly low: number;
  readonly high: number;
  readonly errors: Float64Array;
}

function* panelOf(
  low: number,
  high: number,
  density: RoughDensity["density"],
  integrand: LogIntegrand,
): Steps<LogPanel> {
  const half = (high - low) / 2;
  const nodes: Logs[] = [];
  const logMasses: number[] = [];
  for (const point of KRONROD.points) {
    const x = low + half * (1 + point);
    logMasses.push(Math.log(half * density(x)));
    nodes.push(yield* integrand.at(x));
  }
  const panel = { low, high, ...emptyLogs(integrand.size), errors: emptyLogs(integrand.watched).values };
  nodes.forEach(({ lost }, k) => (panel.lost = logAdd(panel.lost, lost + logMasses[k])));
  for (let j = 0; j < integrand.size; j++) {
    let [top, sum, check] = [-Infinity, 0, 0];
    for (let k = 0; k < nodes.length; k++) top = Math.max(top, nodes[k].values[j] + logMasses[k]);
    if (top === -Infinity) continue;
    for (let k = 0; k < nodes.length; k++) {
      const value = Math.exp(nodes[k].values[j] + logMasses[k] - top);
      sum += KRONROD.weights[k] * value;
      check += KRONROD.checks[k] * value;
    }
    panel.values[j] = top + Math.log(sum);
    if (j < integrand.watched) panel.errors[j] = top + Math.log(Math.abs(check));
  }
  return panel;
}

/** Gauss–Kronrod panels, halved where their error matters, and continued past the breaks while the ends do. */
export function* byPanels({ breaks, density }: Omit<RoughDensity, "kind">, integrand: LogIntegrand): Steps<Logs> {
  const { size, watched } = integrand;
  const over = (low: number, high: number): Steps<LogPanel> => panelOf(low, high, density, integrand);
  let panels: LogPanel[] = [];
  for (let j = 1; j < breaks.length; j++) panels.push(yield* over(breaks[j - 1], breaks[j]));

  for (let round = 0; round < MOST_ROUNDS; round++) {
    const total = panels.reduce((sums: Logs, panel) => addLogs(sums, panel), emptyLogs(size));
    const matters = ({ values }: LogPanel): boolean => exceeds(values, total.values, LOG_NEGLIGIBLE, watched);
    const [first, last] = [panels[0], panels.at(-1)!];
    const finer: LogPanel[] = matters(first) ? [yield* over(2 * first.low - first.high, first.low)] : [];
    for (const panel of panels) {
      const middle = (panel.low + panel.high) / 2;
      if (!exceeds(panel.errors, total.values, LOG_PANEL_ERROR, watched)) finer.push(panel);
      else finer.push(yield* over(panel.low, middle), yield* over(middle, panel.high));
    }
    if (matters(last)) finer.push(yield* over(last.high, 2 * last.high - last.low));
    if (finer.length === panels.length) {
      for (const { low, high, values } of panels) {
        if (density(low) === 0 || density(high) === 0) total.lost = logAdd(total.lost, values[0]);
      }
      return total;
    }
    panels = finer;
  }
  throw tooUnlikely();
}
