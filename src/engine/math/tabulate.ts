import { chebyshevPoint, chebyshevSeries, chebyshevValue } from "./chebyshev";

const DEGREE = 16;
const TOLERANCE = 1e-14;
/** Past this many halvings, what is left is the rounding noise of the function itself. */
const DEEPEST = 6;

interface Piece {
  readonly low: number;
  readonly high: number;
  readonly depth: number;
  series?: number[];
  halves?: [Piece, Piece];
}

function fit(f: (x: number) => number, piece: Piece, noise: number): void {
  const { low, high, depth } = piece;
  const middle = (low + high) / 2;
  const values = Array.from({ length: DEGREE + 1 }, (_, j) => f(middle + (high - middle) * chebyshevPoint(j, DEGREE)));
  const series = chebyshevSeries(values);
  const tail = Math.abs(series[DEGREE]) + Math.abs(series[DEGREE - 1]);
  if (depth === DEEPEST || tail <= noise + TOLERANCE * Math.max(1, Math.abs(series[0]))) {
    piece.series = series;
  } else {
    piece.halves = [
      { low, high: middle, depth: depth + 1 },
      { low: middle, high, depth: depth + 1 },
    ];
  }
}

/**
 * A fast copy of a slow, smooth function between the first and last of `breaks`, good to about 1e-14 of its
 * size or of 1. Chebyshev pieces are fitted when first used, and do not depend on the order of use.
 * `noiseAt` is the function's own error, where that is larger.
 */
export function tabulate(
  f: (x: number) => number,
  breaks: readonly number[],
  noiseAt: (x: number) => number = () => 0,
): (x: number) => number {
  const pieces = breaks.slice(1).map((high, j): Piece => ({ low: breaks[j], high, depth: 0 }));
  return (x) => {
    let index = 0;
    while (index < pieces.length - 1 && x > pieces[index].high) index++;
    let piece = pieces[index];
    while (!piece.series) {
      if (piece.halves) piece = piece.halves[x > piece.halves[0].high ? 1 : 0];
      else fit(f, piece, noiseAt(piece.high));
    }
    return chebyshevValue(piece.series, (2 * x - piece.low - piece.high) / (piece.high - piece.low));
  };
}
