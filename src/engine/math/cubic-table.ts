const CELLS = 512;
const [UNFITTED, FITS, FAILS] = [0, 1, 2];

/**
 * A smooth function of one sign, for a simulation's hot loop. From `start` to `end` it is a cubic in each of 512
 * cells, fitted when first used and good to 1e-8 of its size. Elsewhere, and where a cubic fails, it is computed.
 */
export class CubicTable {
  private readonly cellsPerUnit: number;
  private readonly cubics = new Float64Array(4 * CELLS);
  private readonly states = new Uint8Array(CELLS);

  constructor(
    private readonly f: (x: number) => number,
    private readonly start: number,
    end: number,
  ) {
    this.cellsPerUnit = CELLS / (end - start);
  }

  at(x: number): number {
    const place = (x - this.start) * this.cellsPerUnit;
    const cell = place | 0;
    if (place >= 0 && place < CELLS && this.states[cell] === FITS) return this.cubic(cell, place - cell);
    // The plus tells the compiler that both results are numbers, or it would allocate the first.
    return +this.slowly(x);
  }

  /** Fills `out` with `at` of the first of `xs`, in a loop that the compiler keeps free of calls. */
  writeAll(xs: Float64Array, out: Float64Array): void {
    const { start, cellsPerUnit, states } = this;
    for (let k = 0; k < out.length; k++) {
      const place = (xs[k] - start) * cellsPerUnit;
      const cell = place | 0;
      if (place >= 0 && place < CELLS && states[cell] === FITS) out[k] = this.cubic(cell, place - cell);
      else out[k] = this.slowly(xs[k]);
    }
  }

  private slowly(x: number): number {
    const place = (x - this.start) * this.cellsPerUnit;
    if (!(place >= 0 && place < CELLS) || this.states[place | 0] !== UNFITTED) return this.f(x);
    this.fit(place | 0);
    return this.at(x);
  }

  private cubic(cell: number, x: number): number {
    const { cubics } = this;
    const first = 4 * cell;
    return cubics[first] + x * (cubics[first + 1] + (x - 0.25) * (cubics[first + 2] + (x - 0.75) * cubics[first + 3]));
  }

  /** Newton's form through 0, ¼, ¾ and 1, whose error is largest at ½. */
  private fit(cell: number): void {
    const valueAt = (x: number): number => this.f(this.start + (cell + x) / this.cellsPerUnit);
    const [a, b, c, d] = [valueAt(0), valueAt(0.25), valueAt(0.75), valueAt(1)];
    const [ab, bc, cd] = [(b - a) / 0.25, (c - b) / 0.5, (d - c) / 0.25];
    this.cubics.set([a, ab, (bc - ab) / 0.75, (cd - 2 * bc + ab) / 0.75], 4 * cell);
    this.states[cell] = Math.abs(this.cubic(cell, 0.5) - valueAt(0.5)) < 1e-8 * Math.abs(a) ? FITS : FAILS;
  }
}
