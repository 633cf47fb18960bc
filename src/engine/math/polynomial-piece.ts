import { chebyshevPoint, chebyshevSeries } from "./chebyshev";

export const TERMS = 8;

/** Row k holds the powers of x in the Chebyshev polynomial Tₖ(2x). */
const POWERS = [
  [1],
  [0, 2],
  [-1, 0, 8],
  [0, -6, 0, 32],
  [1, 0, -32, 0, 128],
  [0, 10, 0, -160, 0, 512],
  [-1, 0, 72, 0, -768, 0, 2048],
  [0, -14, 0, 448, 0, -3584, 0, 8192],
];

/** Fills a clear place of a table with the polynomial of `f` on a piece, in powers of x from −½ to ½ across it. */
export function writePiece(
  table: Float64Array,
  at: number,
  f: (y: number) => number,
  start: number,
  width: number,
): void {
  const values = POWERS.map((_, j) => f(start + (width * (1 + chebyshevPoint(j, TERMS - 1))) / 2));
  // Taking out the first value keeps the digits of the derivative where `f` is nearly constant.
  const series = chebyshevSeries(values.map((value) => value - values[0]));
  POWERS.forEach((row, k) => row.forEach((factor, power) => (table[at + power] += factor * series[k])));
  table[at] += values[0];
}

/** The polynomial that `writePiece` wrote, at x from −½ to ½. */
export function pieceValue(table: Float64Array, at: number, x: number): number {
  const square = x * x;
  const even = table[at] + square * (table[at + 2] + square * (table[at + 4] + square * table[at + 6]));
  return even + x * (table[at + 1] + square * (table[at + 3] + square * (table[at + 5] + square * table[at + 7])));
}
