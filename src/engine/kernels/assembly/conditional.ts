// Conditional default probabilities Σ share × link(offset + slope × x), with a node x in each lane.
import { Lanes, add, clamp, loadSplat, lookUp, mul, octaves, splat, sub } from "./lanes";
import { addTo, at, clear, put } from "./vectors";

let valueTable: usize = 0;
let slopeTable: usize = 0;
let lowestPiece: f64 = 0;
let highestPiece: f64 = 0;
let piecesPerUnit: f64 = 0;
let byOctaves = false;

/** Each table points at its piece 0, which covers y from 0 to 1 / `perUnit`. The outermost pieces are constant. */
export function setLink(values: usize, slopes: usize, lowest: i32, highest: i32, perUnit: f64, heavy: bool): void {
  valueTable = values;
  slopeTable = slopes;
  lowestPiece = lowest;
  highestPiece = highest;
  piecesPerUnit = perUnit;
  byOctaves = heavy;
}

let termBlock: usize = 0;
export let terms: i32 = 0;
export let rows: i32 = 0;

/** For each term, `block` holds its share, then the offsets, slopes and speeds of all rows. */
export function setTerms(block: usize, termCount: i32, rowCount: i32): void {
  termBlock = block;
  terms = termCount;
  rows = rowCount;
}

function termAt(term: i32): usize {
  return termBlock + term * (3 * rows + 1) * 8;
}

function lookUpRows(table: usize, term: i32, x: Lanes, out: usize): void {
  const offsets = termAt(term) + 8;
  const slopes = offsets + rows * 8;
  const low = splat(lowestPiece);
  const high = splat(highestPiece);
  const scale = splat(piecesPerUnit);
  const half = splat(0.5);
  const heavy = byOctaves;
  for (let row = 0, count = rows; row < count; row++) {
    let y = add(loadSplat(offsets + row * 8), mul(loadSplat(slopes + row * 8), x));
    if (heavy) y = octaves(y);
    put(out, row, lookUp(table, clamp(sub(mul(y, scale), half), low, high)));
  }
}

/** Writes every row's probability to `out`. */
export function conditionalProbabilities(x: Lanes, out: usize, spare: usize): void {
  if (terms === 1) return lookUpRows(valueTable, 0, x, out);
  clear(out, rows);
  for (let term = 0; term < terms; term++) {
    lookUpRows(valueTable, term, x, spare);
    const share = loadSplat(termAt(term));
    for (let row = 0; row < rows; row++) addTo(out, row, mul(share, at(spare, row)));
  }
}

/** Writes how fast each row's probability moves when its offsets move at their speeds. */
export function conditionalRates(x: Lanes, out: usize, spare: usize): void {
  clear(out, rows);
  for (let term = 0; term < terms; term++) {
    lookUpRows(slopeTable, term, x, spare);
    const share = loadSplat(termAt(term));
    const speeds = termAt(term) + (2 * rows + 1) * 8;
    for (let row = 0; row < rows; row++) addTo(out, row, mul(mul(share, loadSplat(speeds + row * 8)), at(spare, row)));
  }
}

/** Replaces each of these arguments by the link's value there. */
export function applyLink(values: usize, count: i32): void {
  const low = splat(lowestPiece);
  const high = splat(highestPiece);
  const scale = splat(piecesPerUnit);
  const table = valueTable;
  const heavy = byOctaves;
  for (let k = 0; k < count; k++) {
    const y = heavy ? octaves(at(values, k)) : at(values, k);
    put(values, k, clamp(lookUp(table, clamp(sub(mul(y, scale), splat(0.5)), low, high)), splat(0), splat(1)));
  }
}
