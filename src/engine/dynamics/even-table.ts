const CELLS = 4096;

/** A smooth function by straight lines between even points: seven digits or so, in a few nanoseconds. */
export class EvenTable {
  private readonly values: Float64Array;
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
    const position = (x - this.low) * this.perUnit;
    const cell = position | 0;
    const value = this.values[cell];
    return value + (position - cell) * (this.values[cell + 1] - value);
  }
}

/** A distribution function on the whole line. */
export class CdfTable {
  /** By x / (1 + |x|). */
  private readonly table: EvenTable;

  constructor(private readonly exact: (x: number) => number) {
    this.table = new EvenTable((y) => (Math.abs(y) < 1 ? exact(y / (1 - Math.abs(y))) : (y + 1) / 2), -1, 1);
  }

  /** The last cells each span a wide stretch of a heavy tail, where straight lines would thin or fatten it. */
  at(x: number): number {
    const size = Math.abs(x);
    return size < 100 ? this.table.at(x / (1 + size)) : this.exact(x);
  }
}
