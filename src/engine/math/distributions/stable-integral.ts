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
  nodes?: { readonly logs: readonly number[]; readonly weights: readonly number[] };
}

const REACH = 128;
const NEGLIGIBLE = 1e-13;
/** The formula divides by α − 1. This close to 1, its rounding and the distance to the limit are both below 1e-7. */
const LEAST_GAP = 3e-8;

const logistic = (u: number): number => 1 / (1 + Math.exp(-u));
/** The sine of an angle below π, given also as what it lacks of π. */
const sine = (angle: number, lack: number): number => Math.sin(Math.min(angle, lack));
const snapped = (x: number): number => (x < 1e-14 ? 0 : x);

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
  const nodesOf = ({ low, high }: AnglePanel): NonNullable<AnglePanel["nodes"]> => {
    const half = (high - low) / 2;
    const points = KRONROD.points.map((x) => low + half * (1 + x));
    const weights = points.map((u, j) => KRONROD.weights[j] * half * span * logistic(u) * logistic(-u));
    return { logs: points.map(logV), weights };
  };
  if (span === 0) return () => ({ density: 0, below: 1, above: 0 });
  const root = panelOf(-REACH, REACH);

  return (distance) => {
    const shift = power * Math.log(distance);
    let [peak, decayed, rest] = [0, 0, 0];
    const add = (logG: number, weight: number): void => {
      const g = Math.exp(Math.min(logG, 7));
      const decay = Math.exp(-g);
      peak += weight * g * decay;
      decayed += weight * decay;
      rest += weight * (g < 1e-3 ? -Math.expm1(-g) : 1 - decay);
    };
    const boundOf = ({ logs, mass }: AnglePanel): number => {
      const logG = Math.max(logs[0] + shift, Math.min(logs[1] + shift, 0));
      return mass * Math.exp(logG - Math.exp(logG));
    };
    const visit = (panel: AnglePanel): void => {
      const [least, most] = [panel.logs[0] + shift, panel.logs[1] + shift];
      const width = panel.high - panel.low;
      if (!(boundOf(panel) > NEGLIGIBLE * peak)) return add((least + most) / 2, panel.mass);
      const isSmooth = width <= 4 && most - least <= (most < -2 ? 24 : 4) && logAdd(least, 3) > most;
      if (isSmooth || width < 1e-12) {
        const { logs, weights } = (panel.nodes ??= nodesOf(panel));
        for (let j = 0; j < logs.length; j++) add(logs[j] + shift, weights[j]);
        return;
      }
      const middle = panel.low + width / 2;
      const [left, right] = (panel.halves ??= [panelOf(panel.low, middle), panelOf(middle, panel.high)]);
      for (const half of boundOf(left) > boundOf(right) ? [left, right] : [right, left]) visit(half);
    };
    visit(root);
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
