import type { Cell, Range } from "../cells/cell";
import type { Steps } from "../engine/steps";
import { rowsInSlice } from "./in-slices";

/** What a call gives: a spill, or a typed function's results as one row. */
export type CallResult = readonly (readonly unknown[])[];

/** A call by value. Equal hashes only suggest a match: `isSameCall` decides. */
export interface CallKey {
  readonly hash: number;
  readonly words: Int32Array;
}

// A call is written as doubles. A cell's number is finite, which leaves the infinities free to mark the other cells.
const BLANK = Infinity;
const TEXT_FOLLOWS = -Infinity;
const TEXT_KINDS = { string: 0, boolean: 1, error: 2 };
const SCRATCH_DOUBLES = 1 << 14;

const scratch = new Float64Array(SCRATCH_DOUBLES);

/** Writes three UTF-16 units to a double, and returns the next free position. */
function writeText(doubles: Float64Array, from: number, kind: number, text: string): number {
  let at = from;
  doubles[at++] = TEXT_FOLLOWS;
  doubles[at++] = text.length * 4 + kind;
  for (let start = 0; start < text.length; start += 3) {
    const end = Math.min(start + 3, text.length);
    let packed = 0;
    for (let unit = start; unit < end; unit++) packed = packed * 0x10000 + text.charCodeAt(unit);
    doubles[at++] = packed;
  }
  return at;
}

function writeCell(doubles: Float64Array, at: number, cell: Cell): number {
  if (typeof cell === "string") return writeText(doubles, at, TEXT_KINDS.string, cell);
  if (typeof cell === "boolean") return writeText(doubles, at, TEXT_KINDS.boolean, String(cell));
  if (typeof cell === "object" && cell !== null) return writeText(doubles, at, TEXT_KINDS.error, cell.error);
  doubles[at] = cell ?? BLANK;
  return at + 1;
}

/** Returns how many doubles the call takes. Those that do not fit are dropped, as typed arrays do. */
function writeCall(doubles: Float64Array, name: string, ranges: readonly Range[]): number {
  let at = writeText(doubles, 0, TEXT_KINDS.string, name);
  for (const range of ranges) {
    doubles[at++] = range.length;
    doubles[at++] = range[0].length;
    for (const row of range)
      for (let column = 0; column < row.length; column++) at = writeCell(doubles, at, row[column]);
  }
  return at;
}

/** A multiply-and-rotate hash, cut to the 30 bits that engines hold without allocating. */
function hashOf(words: Int32Array): number {
  let hash = 0;
  for (let i = 0; i < words.length; i++) {
    hash = Math.imul(hash ^ words[i], 0x9e3779b1);
    hash = (hash << 13) | (hash >>> 19);
  }
  return (hash ^ (hash >>> 15)) & 0x3fffffff;
}

export function callKey(name: string, ranges: readonly Range[]): CallKey {
  const length = writeCall(scratch, name, ranges);
  const doubles = length <= SCRATCH_DOUBLES ? scratch.slice(0, length) : new Float64Array(length);
  if (length > SCRATCH_DOUBLES) writeCall(doubles, name, ranges);
  const words = new Int32Array(doubles.buffer);
  return { hash: hashOf(words), words };
}

export function isSameCall({ words: first }: CallKey, { words: second }: CallKey): boolean {
  if (first.length !== second.length) return false;
  for (let i = 0; i < first.length; i++) if (first[i] !== second[i]) return false;
  return true;
}

/** The key of a large call: those of its runs of rows, one after the other. */
export function* largeCallKey(name: string, ranges: readonly Range[]): Steps<CallKey> {
  const parts: CallKey[] = [];
  for (const [position, range] of ranges.entries()) {
    const rows = rowsInSlice(range[0].length);
    for (let start = 0; start < range.length; start += rows) {
      parts.push(callKey(`${name} ${position}`, [range.slice(start, start + rows)]));
      yield;
    }
  }
  const words = new Int32Array(parts.reduce((total, part) => total + part.words.length, 0));
  let at = 0;
  for (const part of parts) {
    words.set(part.words, at);
    at += part.words.length;
    yield;
  }
  return { hash: hashOf(Int32Array.from(parts, ({ hash }) => hash)), words };
}
