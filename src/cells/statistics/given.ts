import type { Copula } from "../../engine/copulas/copula";
import { SMALLEST_TAIL } from "../../engine/copulas/points";
import { DeskError } from "../../engine/errors";
import { type Cell, isBlankOrZero, quoteCell, type Range, transpose, withCommas } from "../cell";
import { isWord, readDistinctLabels } from "../copula/block";
import { asFamily, copulaFor, statedDimension } from "../copula/match";
import { readStatedCopula } from "../copula/read";
import { numberedLabels } from "../copula/write";
import { readNumber, readWholeNumber } from "../numbers";
import type { Option, Options } from "../options";

const MOST_NAMES = 2000;

export const DIMENSION: Option<number> = {
  key: "dimension",
  help: "How many columns to draw, where neither the copula nor given tells: 2 by default.",
  read: (cell, where) => readWholeNumber(cell, where, 1, MOST_NAMES),
};

/** A row or a column of values, perhaps beside their names. */
function splitGiven(range: Range): { labels?: string[]; cells: readonly Cell[] } {
  for (const lines of [range, transpose(range)]) {
    if (lines.length === 1) return { cells: lines[0] };
  }
  for (const lines of [range, transpose(range)]) {
    if (lines.length === 2 && lines[0].every(isWord)) {
      return { labels: readDistinctLabels(lines[0], "given"), cells: lines[1] };
    }
  }
  throw new DeskError(
    `given: found ${withCommas(range.length)} rows of ${withCommas(range[0].length)}. ` +
      "Give one row, with a value for each name that is fixed and a blank or 0 for each that is free.",
  );
}

function readFixed(cell: Cell, name: number): number {
  const place = `given, cell ${name + 1}`;
  const u = isBlankOrZero(cell) ? 0 : readNumber(cell, place);
  if (u === 0 || (u >= SMALLEST_TAIL && u < 1)) return u;
  throw new DeskError(
    `${place}: found ${quoteCell(cell)}. Write a number from ${SMALLEST_TAIL} to below 1, or leave it blank to draw it.`,
  );
}

/** The copula to draw from, and for each of its names the fixed uniform, or 0. */
export function readSampled(copula: Range, given: Range, options: Options): { copula: Copula; given: number[] } {
  const stated = asFamily(readStatedCopula(copula));
  const { labels, cells } = splitGiven(given);
  if (cells.length > MOST_NAMES) {
    throw new DeskError(`given: found ${withCommas(cells.length)} cells. The limit is ${withCommas(MOST_NAMES)}.`);
  }
  const values = cells.map(readFixed);
  const [told, asked] = [labels?.length ?? statedDimension(stated), options.get(DIMENSION)];
  const names = told ?? asked ?? Math.max(values.length, 2);
  if (asked !== undefined && asked !== names) {
    throw new DeskError(
      `option dimension: found ${asked}, but ${labels ? "given" : "the copula"} has ${names} names. Leave it out.`,
    );
  }
  const lastFixed = values.findLastIndex((u) => u > 0) + 1;
  if (lastFixed > names) {
    throw new DeskError(`given: cell ${lastFixed} holds a value, but there are ${names} names. Give one cell a name.`);
  }
  const argument = labels ? "given row" : "sample";
  return {
    copula: copulaFor(stated, { labels: labels ?? numberedLabels(names), labelled: Boolean(labels), argument }),
    given: Array.from({ length: names }, (_, name) => values[name] ?? 0),
  };
}
