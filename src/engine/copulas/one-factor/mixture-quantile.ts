// The quantiles of one normal mixture for many names. Its cdf is expanded once about each point that is come near.
import { normalCdf, normalDensity, normalQuantile } from "../../math/special";
import type { MixtureState } from "../copula";
import { densityOf, thresholdOf } from "./normal-mixture";

/** With cells this fraction of the least sigma wide, the series is good to 1e-13 of the cdf down to 1e-16. */
const CELL = 1 / 8;
const DEGREE = 12;
const MOST_CELLS = 4096;
const NEWTON_STEPS = 12;
/** In cells. Newton's error is about the square of its last step. */
const LAST_STEP = 1e-7;

/** A typed array of this size would take longer to make than to fill. The fraction makes V8 hold doubles. */
const NO_SERIES = Array.from({ length: DEGREE + 1 }, () => 0.5).fill(0);

/** A threshold, with the mixture's cdf and density there. */
export interface Quantile {
  at: number;
  probability: number;
  density: number;
}

/** log(x), by a Padé form near 1, where a step of Newton's needs no more. */
const roughLog = (x: number): number => (x > 0.8 && x < 1.25 ? (2 * (x - 1)) / (x + 1) : Math.log(x));

/** The cdf's Taylor series about `centre`, in units of `width`. The kth derivative of φ is (−1)ᵏ Heₖ φ. */
function seriesAbout(states: readonly MixtureState[], centre: number, width: number): number[] {
  const series = NO_SERIES.slice();
  for (const { weight, mean, sigma } of states) {
    const [z, step] = [(centre - mean) / sigma, width / sigma];
    series[0] += weight * normalCdf(z);
    let term = weight * normalDensity(z) * step;
    for (let power = 1, before = 0, hermite = 1; power <= DEGREE && term !== 0; term *= -step / ++power) {
      series[power] += term * hermite;
      const next = z * hermite - (power - 1) * before;
      before = hermite;
      hermite = next;
    }
  }
  return series;
}

export class MixtureQuantiles {
  private readonly width: number;
  private readonly cells = new Map<number, number[]>();
  private cell = NaN;
  private series: readonly number[] = [];

  constructor(private readonly states: readonly MixtureState[]) {
    this.width = CELL * Math.min(...states.map(({ sigma }) => sigma));
  }

  /**
   * Moves `found` from a nearby quantile, or from NaN, to that of `probability`, by Newton's method on the cdf's
   * logarithm.
   */
  move(found: Quantile, probability: number): void {
    const stride = (roughLog(probability / found.probability) * found.probability) / found.density;
    let place = (Number.isNaN(found.at) ? this.justAbove(probability) : found.at + stride) / this.width;
    found.probability = probability;
    for (let count = 0; count < NEWTON_STEPS && probability <= 0.5 && Number.isFinite(place); count++) {
      const cell = Math.round(place);
      if (cell !== this.cell) this.enter(cell);
      const { series } = this;
      let value = 0;
      let slope = 0;
      for (let power = DEGREE, rest = place - cell; power >= 0; power--) {
        slope = slope * rest + value;
        value = value * rest + series[power];
      }
      const step = (roughLog(value / probability) * value) / slope;
      if (Math.abs(step) < LAST_STEP) {
        found.at = (place - step) * this.width;
        found.density = slope / this.width;
        return;
      }
      place -= step;
    }
    found.at = thresholdOf(this.states, probability);
    found.density = densityOf(this.states, found.at);
  }

  /** Where the first state alone reaches a probability. Infinite if none does. */
  private justAbove(probability: number): number {
    return this.states.reduce(
      (least, { weight, mean, sigma }) =>
        probability < weight ? Math.min(least, mean + sigma * normalQuantile(probability / weight)) : least,
      Infinity,
    );
  }

  private enter(cell: number): void {
    if (this.cells.size >= MOST_CELLS) this.cells.clear();
    if (!this.cells.has(cell)) this.cells.set(cell, seriesAbout(this.states, cell * this.width, this.width));
    this.cell = cell;
    this.series = this.cells.get(cell)!;
  }
}
