import type { Link } from "../math/link";
import { TERMS, writePiece } from "../math/polynomial-piece";
import { LINK_TABLES, type Workspace } from "./workspace";

/** Degree 7 on sixteenths of a unit, or of an octave, is exact to about 1e-16 for every link. */
const PIECES_PER_UNIT = 16;

/** All that a table needs of a link. */
export type Tabulable = Pick<Link, "low" | "high" | "heavyTailed" | "value">;

export interface LinkTable {
  readonly lowest: number;
  readonly highest: number;
  /** Each piece's polynomial for the link, then each piece's for its derivative. */
  readonly coefficients: Float64Array;
}

/** The inverse of the kernels' `octaves`. */
function fromOctaves(z: number): number {
  const octave = Math.floor(Math.abs(z));
  return Math.sign(z) * (2 ** octave * (1 + Math.abs(z) - octave) - 1);
}

export function tabulateLink(link: Tabulable): LinkTable {
  const pieceOf = (y: number): number =>
    PIECES_PER_UNIT * (link.heavyTailed ? Math.sign(y) * Math.ceil(Math.log2(1 + Math.abs(y))) : y);
  const startOf = (piece: number): number =>
    link.heavyTailed ? fromOctaves(piece / PIECES_PER_UNIT) : piece / PIECES_PER_UNIT;
  const lowest = Math.floor(pieceOf(link.low)) - 1;
  const highest = Math.ceil(pieceOf(link.high));
  const size = (highest - lowest + 1) * TERMS;
  const coefficients = new Float64Array(2 * size);
  coefficients[0] = Math.round(link.value(link.low));
  coefficients[size - TERMS] = Math.round(link.value(link.high));

  for (let piece = lowest + 1; piece < highest; piece++) {
    const start = startOf(piece);
    const width = startOf(piece + 1) - start;
    const at = (piece - lowest) * TERMS;
    writePiece(coefficients, at, (y) => link.value(y), start, width);
    for (let power = 1; power < TERMS; power++) {
      coefficients[size + at + power - 1] = (power * coefficients[at + power]) / width;
    }
  }
  return { lowest, highest, coefficients };
}

const tables = new WeakMap<Tabulable, LinkTable>();

/** Makes this the link that the kernels evaluate. */
export function useLink(workspace: Workspace, link: Tabulable): void {
  if (workspace.link === link) return;
  if (!tables.has(link)) tables.set(link, tabulateLink(link));
  const { lowest, highest, coefficients } = tables.get(link)!;
  workspace.doubles.set(coefficients, LINK_TABLES / 8);
  const values = LINK_TABLES - 8 * TERMS * lowest;
  const slopes = values + coefficients.byteLength / 2;
  workspace.kernels.setLink(values, slopes, lowest, highest, PIECES_PER_UNIT, link.heavyTailed);
  workspace.link = link;
}
