/** Small enough to stay in the processor's nearest cache. */
const CELLS = 2048;

/** A smooth function by straight lines between even points: six digits or so, in a few nanoseconds. */
export class EvenTable {
  readonly values: Float64Array;
  private readonly perUnit: number;

  constructor(
    f: (x: number) => number,
    private readonly low: number,
    high: number,
  ) {
    this.perUnit = CELLS / (high - low);
    this.values = new Float64Array(CELLS + 2).map((_, k) => f(Math.min(high, low + k / this.perUnit)));
  }

  /** For x from `low` to `high`. */
  at(x: number): number {
    return between(this.values, (x - this.low) * this.perUnit);
  }
}

function between(values: Float64Array, position: number): number {
  const cell = position | 0;
  return values[cell] + (position - cell) * (values[cell + 1] - values[cell]);
}

/** From the first size on, a cell of the middle table would span too much of a heavy tail. From the second, any would. */
const TAIL = 40;
const FAR_TAIL = 4000;

/** A distribution function on the whole line, to about 1e-6, and to 1% of the size of a heavy tail. */
export class CdfTable {
  /** By x / (1 + |x|). */
  private readonly middle: Float64Array;
  /** By 1 / x, whose sign tells the two tails apart. */
  private tails: Float64Array | undefined;

  constructor(private readonly exact: (x: number) => number) {
    this.middle = new EvenTable((y) => (Math.abs(y) < 1 ? exact(y / (1 - Math.abs(y))) : (y + 1) / 2), -1, 1).values;
  }

  at(x: number): number {
    const size = Math.abs(x);
    if (size < TAIL) return between(this.middle, CELLS / 2 + ((CELLS / 2) * x) / (1 + size));
    if (size <= FAR_TAIL && this.tails !== undefined) return between(this.tails, CELLS / 2 + ((CELLS / 2) * TAIL) / x);
    // The plus tells the compiler that all results are numbers, or it would allocate the others.
    return +this.slowly(x);
  }

  private slowly(x: number): number {
    if (!(Math.abs(x) <= FAR_TAIL)) return this.exact(x);
    this.tails = new EvenTable((y) => y && this.exact(1 / y), -1 / TAIL, 1 / TAIL).values;
    return this.at(x);
  }

  /** Replaces the first `count` values by `at` of them, in a loop that the compiler keeps free of boxed numbers. */
  apply(xs: Float64Array, count: number): void {
    const values = this.middle;
    const [half, tail] = [CELLS / 2, +TAIL];
    for (let k = 0; k < count; k++) {
      const x = xs[k];
      const size = Math.abs(x);
      if (size < tail) xs[k] = between(values, half + (half * x) / (1 + size));
      else xs[k] = this.at(x);
    }
  }
}
