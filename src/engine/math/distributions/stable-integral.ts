import { KRONROD } from "../kronrod";
import { logAdd } from "../logarithms";

/** The density at a point and the probabilities on either side of it, each to its own relative accuracy. */
export interface StableValues {
  readonly density: number;
  readonly below: number;
  readonly above: number;
}

/** A stretch of the logit of the angle, which runs over the whole line so that both ends keep their digits. */
interface AnglePanel {
  readonly low: number;
  readonly high: number;
  /** log V at the two ends, the smaller first. */
  readonly logs: readonly [number, number];
  /** The length of angle that it covers. */
  readonly mass: number;
  halves?: readonly [AnglePanel, AnglePanel];
  /** `growths` are V over its least on the panel. */
  nodes?: {
    readonly logs: readonly number[];
    readonly growths: readonly number[];
    readonly weights: readonly number[];
  };
}

const REACH = 128;
const NEGLIGIBLE = 1e-13;
/** The formula divides by α − 1. This close to 1, its rounding and the distance to the limit are both below 1e-7. */
const LEAST_GAP = 3e-8;

const logistic = (u: number): number => 1 / (1 + Math.exp(-u));
/** The sine of an angle below π, given also as what it lacks of π. */
const sine = (angle: number, lack: number): number => Math.sin(Math.min(angle, lack));
const snapped = (x: number): number => (x < 1e-14 ? 0 : x);

/** exp(−g) is 0 well before the cap. */
const cappedExp = (logG: number): number => Math.exp(Math.min(logG, 7));

/** The integrals of g exp(−g), exp(−g) and 1 − exp(−g), where log g = log V + `shift`. */
class AngleSums {
  peak = 0;
  decayed = 0;
  rest = 0;

  constructor(readonly shift: number) {}

  add(g: number, weight: number): void {
    const isSmall = g < 1e-3;
    const series = g * (1 - g * (1 / 2 - g * (1 / 6 - g * (1 / 24 - g * (1 / 120)))));
    const decay = isSmall ? 1 - series : Math.exp(-g);
    this.peak += weight * g * decay;
    this.decayed += weight * decay;
    this.rest += weight * (isSmall ? series : 1 - decay);
  }
}

/** The most that a panel can add to the integral of g exp(−g). */
function boundOf({ logs, mass }: AnglePanel, shift: number): number {
  const g = cappedExp(Math.max(logs[0] + shift, Math.min(logs[1] + shift, 0)));
  return mass * g * (g < 1e-3 ? 1 : Math.exp(-g));
}

/**
 * The values at a distance to the right of ζ, by Zolotarev's integrals (Nolan 1997) of g exp(−g) and exp(−g) over
 * an angle, where g = distance^(α/(α−1)) × V(angle). V is monotone and does not depend on the distance, so one tree
 * of panels serves all distances, and grows where g is near 1.
 */
function rightOfZeta(alpha: number, beta: number): (distance: number) => StableValues {
  const skew = beta * Math.tan((Math.PI * alpha) / 2);
  const span = snapped(Math.PI / 2 + Math.atan(skew) / alpha);
  const [lack, scaledLack] = [snapped(Math.PI - span), snapped(Math.PI - alpha * span)];
  const power = alpha / (alpha - 1);
  const logV = (u: number): number => {
    const [a, b] = [span * logistic(u), span * logistic(-u)];
    const sineOfRest = sine(b, lack + a);
    const mixed = sine(alpha * a + b, alpha < 1 ? lack + (1 - alpha) * a : scaledLack + (alpha - 1) * b);
    const ratio = sineOfRest / sine(alpha * a, scaledLack + alpha * b);
    return power * Math.log(ratio) + Math.log(mixed / sineOfRest) - Math.log1p(skew * skew) / (2 * (alpha - 1));
  };
  const panelOf = (low: number, high: number): AnglePanel => {
    const ends = [logV(low), logV(high)];
    const mass = span * logistic(high) * logistic(-low) * -Math.expm1(low - high);
    return { low, high, mass, logs: [Math.min(...ends), Math.max(...ends)] };
  };
  const nodesOf = ({ low, high, logs: [least] }: AnglePanel): NonNullable<AnglePanel["nodes"]> => {
    const half = (high - low) / 2;
    const points = KRONROD.points.map((x) => low + half * (1 + x));
    const weights = points.map((u, j) => KRONROD.weights[j] * half * span * logistic(u) * logistic(-u));
    const logs = points.map(logV);
    return { logs, growths: logs.map((log) => Math.exp(log - least)), weights };
  };
  if (span === 0) return () => ({ density: 0, below: 1, above: 0 });
  const root = panelOf(-REACH, REACH);

  /** `bound` is `boundOf` the panel, which its parent has already needed. */
  function visit(sums: AngleSums, panel: AnglePanel, bound: number): void {
    const { shift } = sums;
    const least = panel.logs[0] + shift;
    const most = panel.logs[1] + shift;
    const width = panel.high - panel.low;
    if (!(bound > NEGLIGIBLE * sums.peak)) return sums.add(cappedExp((least + most) / 2), panel.mass);
    if (width <= 4 && most - least <= (most < -2 ? 24 : 4) && (most < 3 || logAdd(least, 3) > most)) {
      const { growths, weights } = (panel.nodes ??= nodesOf(panel));
      const lowest = cappedExp(least);
      for (let j = 0; j < growths.length; j++) sums.add(lowest * growths[j], weights[j]);
    } else if (width < 1e-12) {
      const { logs, weights } = (panel.nodes ??= nodesOf(panel));
      for (let j = 0; j < logs.length; j++) sums.add(cappedExp(logs[j] + shift), weights[j]);
    } else {
      const middle = panel.low + width / 2;
      const halves = (panel.halves ??= [panelOf(panel.low, middle), panelOf(middle, panel.high)]);
      const left = boundOf(halves[0], shift);
      const right = boundOf(halves[1], shift);
      // The larger first, so that more of the other is seen to be negligible.
      if (left > right) visit(sums, halves[0], left);
      visit(sums, halves[1], right);
      if (!(left > right)) visit(sums, halves[0], left);
    }
  }

  return (distance) => {
    const sums = new AngleSums(power * Math.log(distance));
    visit(sums, root, boundOf(root, sums.shift));
    const { peak, decayed, rest } = sums;
    const [near, far] = alpha > 1 ? [rest, decayed] : [decayed, rest];
    return {
      density: (Math.abs(power) * peak) / (Math.PI * distance),
      below: (lack + near) / Math.PI,
      above: far / Math.PI,
    };
  };
}

/** The α-stable law with scale 1 and location 0 in Nolan's parametrisation S0, to about 12 digits, or 7 near α = 1. */
export function standardStable(index: number, beta: number): (x: number) => StableValues {
  const alpha = Math.abs(index - 1) < LEAST_GAP ? 1 + LEAST_GAP : index;
  const zeta = -beta * Math.tan((Math.PI * alpha) / 2);
  const [right, left] = [rightOfZeta(alpha, beta), rightOfZeta(alpha, -beta)];
  return (x) => {
    const distance = Math.max(Math.abs(x - zeta), 1e-14);
    if (x >= zeta) return right(distance);
    const { density, below, above } = left(distance);
    return { density, below: above, above: below };
  };
}
