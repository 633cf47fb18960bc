import type { Copula } from "../../engine/copulas/copula";
import { DeskError } from "../../engine/errors";
import { type Cell, quoteCell, type Range } from "../cell";
import { blockOf, isWord } from "./block";
import { isList, readList } from "./list";
import { copulaFor } from "./match";
import { readCorrelationMatrix } from "./matrix";
import type { CopulaNames, StatedCopula, StatedFamily } from "./stated";
import { readBaseCorrelation, readLoadings, readStates } from "./tables";
import { readCopulaCell } from "./text";

export { copulaFor, missingParameters } from "./match";
export type { CopulaNames, StatedCopula } from "./stated";

const REMEMBERED_CELLS = 256;
const remembered = new Map<Cell, StatedFamily>();

/** A sheet repeats a few copulas in many formulas, and parsing one would cost as much as a small price. */
function readRememberedCell(cell: Cell, where: string): StatedFamily {
  let stated = remembered.get(cell);
  if (!stated) {
    stated = readCopulaCell(cell, where);
    if (remembered.size >= REMEMBERED_CELLS) remembered.clear();
    remembered.set(cell, stated);
  }
  return stated;
}

function readTable(range: Range, where: string): StatedCopula | undefined {
  const baseCorrelation = readBaseCorrelation(range);
  if (baseCorrelation) return baseCorrelation;
  const loadings = readLoadings(range);
  if (loadings) return { ...readRememberedCell("gaussian", where), loadings };
  const states = readStates(range);
  return states && { ...readRememberedCell("mixture", where), states };
}

function readBlock(block: Range, where: string): StatedCopula {
  if (block.length === 1 && block[0].length === 1) return readRememberedCell(block[0][0], where);
  if (isList(block)) return readList(block, where);
  const table = readTable(block, where);
  if (table) return table;
  if (block.length === 1 || block[0].length === 1 || (block[0].length === 2 && block.every(([key]) => isWord(key)))) {
    throw new DeskError(
      `${where}: found a range that starts with ${quoteCell(block[0][0])}. Give one cell such as t(rho=0.3, nu=4), ` +
        "a list whose first key is Family, a square matrix, or a table with its headers.",
    );
  }
  return { ...readRememberedCell("gaussian", where), matrix: readCorrelationMatrix(block, where) };
}

/** Reads any written form of a copula. Parameters may be left out. `where` names the argument in messages. */
export function readStatedCopula(range: Range, where = "copula"): StatedCopula {
  if (range.length === 1 && range[0].length === 1) return readRememberedCell(range[0][0], where);
  return readBlock(blockOf(range), where);
}

/** The complete copula of these names. */
export function readCopula(range: Range, names: CopulaNames): Copula {
  return copulaFor(readStatedCopula(range), names);
}
