// Conditional default probabilities Σ share × link(offset + slope × x), with a node x in each lane.
import { Lanes, WIDTH, add, clamp, loadSplat, lookUp, mul, octaves, splat, sub } from "./lanes";
import { addScaled, clear } from "./vectors";

let valueTable: usize = 0;
let slopeTable: usize = 0;
let lowestPiece: f64 = 0;
let highestPiece: f64 = 0;
let piecesPerUnit: f64 = 0;
let byOctaves = false;
// V8 builds a constant vector anew on every turn of a loop, so these are variables.
let oneHalf: f64 = 0;
let roundingShift: f64 = 0;

/** Each table points at its piece 0, which covers y from 0 to 1 / `perUnit`. The outermost pieces are constant. */
export function setLink(values: usize, slopes: usize, lowest: i32, highest: i32, perUnit: f64, heavy: bool): void {
  valueTable = values;
  slopeTable = slopes;
  lowestPiece = lowest;
  highestPiece = highest;
  piecesPerUnit = perUnit;
  byOctaves = heavy;
  oneHalf = 0.5;
  roundingShift = 1.5 * 2.0 ** 52;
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

/** The slopes follow these. */
export function offsetsOfTerm(term: i32): usize {
  return termAt(term) + 8;
}

/**
 * Turns the link's arguments up to `end` into places in its tables. This and `evaluate` are separate loops, since
 * together they make a chain too long for the processor to overlap with the next.
 */
function findPlaces(start: usize, end: usize): void {
  const low = splat(lowestPiece);
  const high = splat(highestPiece);
  const scale = splat(piecesPerUnit);
  const half = splat(oneHalf);
  if (byOctaves) for (let y = start; y < end; y += WIDTH) store<Lanes>(y, octaves(load<Lanes>(y)));
  for (let y = start; y < end; y += WIDTH) store<Lanes>(y, clamp(sub(mul(load<Lanes>(y), scale), half), low, high));
}

function evaluate(table: usize, places: usize, count: i32, out: usize): void {
  const rounder = splat(roundingShift);
  for (const end = places + count * WIDTH; places < end; places += WIDTH, out += WIDTH) {
    store<Lanes>(out, lookUp(table, load<Lanes>(places), rounder));
  }
}

function placeRows(term: i32, count: i32, x: Lanes, out: usize): void {
  const end = out + count * WIDTH;
  let offset = offsetsOfTerm(term);
  let slope = offset + rows * 8;
  if (byOctaves) {
    for (let y = out; y < end; y += WIDTH, offset += 8, slope += 8) {
      store<Lanes>(y, add(loadSplat(offset), mul(loadSplat(slope), x)));
    }
    return findPlaces(out, end);
  }
  const low = splat(lowestPiece);
  const high = splat(highestPiece);
  const scale = splat(piecesPerUnit);
  const half = splat(oneHalf);
  for (let y = out; y < end; y += WIDTH, offset += 8, slope += 8) {
    store<Lanes>(y, clamp(sub(mul(add(loadSplat(offset), mul(loadSplat(slope), x)), scale), half), low, high));
  }
}

/** Writes the probabilities of the first rows to `out`, where there is one term. */
export function leadingProbabilities(x: Lanes, count: i32, out: usize): void {
  placeRows(0, count, x, out);
  evaluate(valueTable, out, count, out);
}

/** Writes every row's probability to `out`. */
export function conditionalProbabilities(x: Lanes, out: usize, spare: usize): void {
  if (terms === 1) return leadingProbabilities(x, rows, out);
  clear(out, rows);
  for (let term = 0; term < terms; term++) {
    placeRows(term, rows, x, spare);
    evaluate(valueTable, spare, rows, spare);
    addScaled(out, spare, loadSplat(termAt(term)), 0, rows - 1);
  }
}

/** Writes every row's probability, and how fast it moves when its offsets move at their speeds. */
export function probabilitiesAndRates(x: Lanes, probabilities: usize, rates: usize, spare: usize): void {
  if (terms > 1) conditionalProbabilities(x, probabilities, spare);
  clear(rates, rows);
  for (let term = 0; term < terms; term++) {
    placeRows(term, rows, x, spare);
    if (terms === 1) evaluate(valueTable, spare, rows, probabilities);
    evaluate(slopeTable, spare, rows, spare);
    const share = loadSplat(termAt(term));
    const end = rates + rows * WIDTH;
    let speed = termAt(term) + (2 * rows + 1) * 8;
    for (let rate = rates, slope = spare; rate < end; rate += WIDTH, slope += WIDTH, speed += 8) {
      store<Lanes>(rate, add(load<Lanes>(rate), mul(mul(share, loadSplat(speed)), load<Lanes>(slope))));
    }
  }
}

/** Replaces each of these arguments by the link's value there. */
export function applyLink(values: usize, count: i32): void {
  const end = values + count * WIDTH;
  const one = splat(2 * oneHalf);
  findPlaces(values, end);
  evaluate(valueTable, values, count, values);
  for (let value = values; value < end; value += WIDTH) store<Lanes>(value, clamp(load<Lanes>(value), splat(0), one));
}
