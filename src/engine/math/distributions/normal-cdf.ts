// Solvers and integrands ask for Φ millions of times, so its usual range is looked up in a table.
import { TERMS, pieceValue, writePiece } from "../polynomial-piece";
import erfc from "@stdlib/math-base-special-erfc";

/** The table covers so many deviations below 0, each in so many pieces that their error is that of rounding. */
const REACH = 6;
const PIECES = 64;
const table = new Float64Array(REACH * PIECES * TERMS);

const upperTail = (size: number): number => 0.5 * erfc(size * Math.SQRT1_2);

export function normalCdf(x: number): number {
  const place = Math.abs(x) * PIECES;
  if (!(place > 0 && place < REACH * PIECES)) return upperTail(-x);
  const piece = place | 0;
  const at = piece * TERMS;
  if (table[at] === 0) writePiece(table, at, upperTail, piece / PIECES, 1 / PIECES);
  const tail = pieceValue(table, at, place - piece - 0.5);
  return x < 0 ? tail : 1 - tail;
}
