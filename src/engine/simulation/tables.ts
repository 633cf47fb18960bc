// The distributions of a path, in the forms that the kernels and the hot loops read.
import { lazily } from "../copulas/factor-form";
import type { Law } from "../copulas/latent-form";
import { type Tabulable, tabulateLink } from "../kernels/link-table";
import { normalQuantile } from "../math/special";

/** The polynomials that the kernel `normalScores` reads, for the uniforms (y + 1) / 2³³. */
export const normalScoreTable = lazily((): Float64Array => {
  const value = (y: number): number => normalQuantile((y + 1) / 2 ** 33);
  const { lowest, highest, coefficients } = tabulateLink({ low: 0, high: 2 ** 32 - 1, heavyTailed: true, value });
  const terms = coefficients.length / 2 / (highest - lowest + 1);
  return coefficients.slice(-lowest * terms, coefficients.length / 2);
});

const links = new WeakMap<Law, Tabulable>();

export function linkOf(noise: Law): Tabulable {
  if (!links.has(noise)) {
    const [low, high] = [noise.quantile(1e-18), noise.quantile(1 - Number.EPSILON / 2)];
    links.set(noise, { low, high, heavyTailed: high - low > 60, value: noise.cdf });
  }
  return links.get(noise)!;
}

const CELLS = 256;
/** The table covers all but this share of the riskiest name's defaults. */
const LEFT_OUT = 1 / 500;

/**
 * The accumulated hazard −log(1 − F(x)) at which a latent value x defaults. Where most defaults fall it is a cubic
 * in each of a few hundred cells, good to 1e-8 of its size. It is computed outright in any cell where that fails.
 */
export class HazardTable {
  private readonly start: number;
  private readonly cellsPerUnit: number;
  private readonly cubics = new Float64Array(4 * CELLS);
  /** 0 until a cell is first used, then 1 if its cubic serves and 2 if not. */
  private readonly states = new Uint8Array(CELLS);

  constructor(
    private readonly margin: Law,
    highestProbability: number,
  ) {
    this.start = margin.quantile(LEFT_OUT * highestProbability);
    this.cellsPerUnit = CELLS / (margin.quantile(highestProbability) - this.start);
  }

  at(latent: number): number {
    const place = (latent - this.start) * this.cellsPerUnit;
    if (!(place >= 0 && place < CELLS)) return this.outright(latent);
    const cell = place | 0;
    if (this.states[cell] === 0) this.fit(cell);
    return this.states[cell] === 1 ? this.cubic(cell, place - cell) : this.outright(latent);
  }

  private outright(latent: number): number {
    return -Math.log1p(-this.margin.cdf(latent));
  }

  private cubic(cell: number, x: number): number {
    const { cubics } = this;
    const first = 4 * cell;
    return cubics[first] + x * (cubics[first + 1] + (x - 0.25) * (cubics[first + 2] + (x - 0.75) * cubics[first + 3]));
  }

  /** Newton's form through 0, ¼, ¾ and 1, whose error is largest at ½. */
  private fit(cell: number): void {
    const valueAt = (x: number): number => this.outright(this.start + (cell + x) / this.cellsPerUnit);
    const [a, b, c, d] = [valueAt(0), valueAt(0.25), valueAt(0.75), valueAt(1)];
    const [ab, bc, cd] = [(b - a) / 0.25, (c - b) / 0.5, (d - c) / 0.25];
    this.cubics.set([a, ab, (bc - ab) / 0.75, (cd - 2 * bc + ab) / 0.75], 4 * cell);
    this.states[cell] = Math.abs(this.cubic(cell, 0.5) - valueAt(0.5)) < 1e-8 * a ? 1 : 2;
  }
}
