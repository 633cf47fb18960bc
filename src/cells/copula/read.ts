import type { Copula } from "../../engine/copulas/copula";
import { remember } from "../../engine/math/remember";
import { type Cell, type Range, quoteCell } from "../cell";
import { NO_OPTIONS, type Options } from "../options";
import { STATED_COPULA } from "../reading/copula";
import { note } from "../reading/notebook";
import { blockOf, isWord } from "./block";
import { isList, readList } from "./list";
import { copulaFor } from "./match";
import { readCorrelationMatrix } from "./matrix";
import { readBaseCorrelation } from "./skew";
import { type CopulaNames, type StatedCopula, type StatedFamily, copulaError } from "./stated";
import { readLoadings, readStates } from "./tables";
import { readCopulaCell } from "./text";

export { copulaFor, missingParameters } from "./match";
export type { CopulaNames, StatedCopula } from "./stated";

const REMEMBERED_CELLS = 256;

/** A sheet repeats a few copulas in many formulas, and parsing one would cost as much as a small price. */
const readerOf = remember((where: string) => remember((text: string) => readCopulaCell(text, where), REMEMBERED_CELLS));
const readRememberedCell = (cell: Cell, where: string): StatedFamily =>
  typeof cell === "string" ? readerOf(where)(cell) : readCopulaCell(cell, where);

function readTable(range: Range, where: string, options: Options): StatedCopula | undefined {
  const baseCorrelation = readBaseCorrelation(range, options);
  if (baseCorrelation) return baseCorrelation;
  const loadings = readLoadings(range);
  if (loadings) return { ...readRememberedCell("gaussian", where), loadings };
  const states = readStates(range);
  return states && { ...readRememberedCell("mixture", where), states };
}

function readBlock(block: Range, where: string, options: Options): StatedCopula {
  if (block.length === 1 && block[0].length === 1) return readRememberedCell(block[0][0], where);
  if (isList(block)) return readList(block, where);
  const table = readTable(block, where, options);
  if (table) return table;
  if (block.length === 1 || block[0].length === 1 || (block[0].length === 2 && block.every(([key]) => isWord(key)))) {
    throw copulaError(
      where,
      `found a range that starts with ${quoteCell(block[0][0])}. Give one cell such as t(rho=0.3, nu=4), ` +
        "a list whose first key is Family, a square matrix, or a table with its headers.",
    );
  }
  return { ...readRememberedCell("gaussian", where), matrix: readCorrelationMatrix(block, where) };
}

/** Reads any written form of a copula. Parameters may be left out. `where` names the argument in messages. A surface needs the calendar of `options`. */
export function readStatedCopula(range: Range, where = "copula", options: Options = NO_OPTIONS): StatedCopula {
  const isCell = range.length === 1 && range[0].length === 1;
  return note(
    range,
    STATED_COPULA,
    isCell ? readRememberedCell(range[0][0], where) : readBlock(blockOf(range), where, options),
  );
}

/** The complete copula of these names. */
export function readCopula(range: Range, names: CopulaNames, where?: string): Copula {
  return copulaFor(readStatedCopula(range, where), names);
}
