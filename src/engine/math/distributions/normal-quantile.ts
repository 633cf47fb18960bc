// Every name needs a threshold at every date, so the usual default probabilities are looked up in a table.
import erfcinv from "@stdlib/math-base-special-erfcinv";
import { TERMS, pieceValue, writePiece } from "../polynomial-piece";

/** The table covers `OCTAVES` below ¼, each in so many pieces that their error is that of rounding. */
const OCTAVES = 24;
const PIECES = 32;
const LEAST = 0.25 / 2 ** OCTAVES;
const table = new Float64Array(OCTAVES * PIECES * TERMS);

const direct = (p: number): number => -Math.SQRT2 * erfcinv(2 * p);

/** Apart from `normalQuantile`, which must stay short enough to be inlined. */
function fillPiece(at: number, octave: number, piece: number): void {
  const width = (LEAST * (1 << octave)) / PIECES;
  writePiece(table, at, direct, piece * width, width);
}

export function normalQuantile(p: number): number {
  if (!(p >= LEAST && p < 0.25)) return direct(p);
  const scaled = p / LEAST;
  const octave = 31 - Math.clz32(scaled);
  const place = (scaled * PIECES) / (1 << octave);
  const piece = place | 0;
  const at = ((octave - 1) * PIECES + piece) * TERMS;
  if (table[at] === 0) fillPiece(at, octave, piece);
  return pieceValue(table, at, place - piece - 0.5);
}
