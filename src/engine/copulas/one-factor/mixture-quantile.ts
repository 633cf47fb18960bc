// The quantiles of one normal mixture for many names. Its cdf is expanded once about each point that is come near.
import { normalCdf, normalDensity } from "../../math/special";
import type { MixtureState } from "../copula";
import { densityOf, thresholdOf } from "./normal-mixture";

/** With cells this fraction of the least sigma wide, the series is good to 1e-13 of the cdf down to 1e-16. */
const CELL = 1 / 8;
const DEGREE = 12;
const MOST_CELLS = 4096;
const NEWTON_STEPS = 12;
/** In cells. Newton's error is about the square of its last step. */
const LAST_STEP = 1e-7;

/** A threshold, and the mixture's density there. */
export interface Quantile {
  at: number;
  density: number;
}

/** The cdf's Taylor series about `centre`, in units of `width`. The kth derivative of φ is (−1)ᵏ Heₖ φ. */
function seriesAbout(states: readonly MixtureState[], centre: number, width: number): Float64Array {
  const series = new Float64Array(DEGREE + 1);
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
  private readonly cells = new Map<number, Float64Array>();

  constructor(private readonly states: readonly MixtureState[]) {
    this.width = CELL * Math.min(...states.map(({ sigma }) => sigma));
  }

  /** Moves `found` from a nearby quantile to that of `probability`, by Newton's method on the cdf's logarithm. */
  move(found: Quantile, probability: number): void {
    let place = found.at / this.width;
    for (let count = 0; count < NEWTON_STEPS && probability <= 0.5 && Number.isFinite(place); count++) {
      const cell = Math.round(place);
      const series = this.seriesOf(cell);
      let value = 0;
      let slope = 0;
      for (let power = DEGREE, rest = place - cell; power >= 0; power--) {
        slope = slope * rest + value;
        value = value * rest + series[power];
      }
      const step = (Math.log(value / probability) * value) / slope;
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

  private seriesOf(cell: number): Float64Array {
    let series = this.cells.get(cell);
    if (series) return series;
    if (this.cells.size >= MOST_CELLS) this.cells.clear();
    this.cells.set(cell, (series = seriesAbout(this.states, cell * this.width, this.width)));
    return series;
  }
}
