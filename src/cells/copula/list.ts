import { FAMILIES } from "../../engine/copulas/families";
import type { Family } from "../../engine/copulas/family";
import { type Cell, isBlankOrZero, quoteCell, type Range, transpose } from "../cell";
import { parseQuantity } from "../numbers";
import { trimmed } from "./block";
import { findFamily, type KeyValue, readFamilyName, readKeys, ruleOf, squash } from "./keys";
import { readCorrelationMatrix } from "./matrix";
import { copulaError, type StatedFamily } from "./stated";
import { isTableHeader, readLoadings, readStates } from "./tables";

/** Keys that describe a copula or its fit, and do not define it. */
const STATISTICS = ["loglik", "aic", "bic", "observations", "misfit", "pvalue", "statistic", "lowertail", "uppertail"];

export function isList(block: Range): boolean {
  return squash(block[0][0]) === "family";
}

/** `Correlation, 0.3` alone is the key `rho` by another name. */
function opensMatrix([corner, first = null, second = null]: readonly Cell[]): boolean {
  return squash(corner) === "correlation" && !(parseQuantity(first) && isBlankOrZero(second));
}

/** The matrix at the end of a list. Any other block is returned as it is. */
export function withoutListKeys(block: Range): Range {
  const start = isList(block) ? block.findIndex(opensMatrix) : -1;
  return start < 0 ? block : trimmed(block.slice(start));
}

/** The pairs that say something. Lists carry the keys of other families with blanks, which may arrive as 0. */
function statedPairs(family: Family, rows: Range, hasTable: boolean, where: string): KeyValue[] {
  const pairs = rows.flatMap(([key, value = null]): KeyValue[] => {
    if (typeof key === "string") return STATISTICS.includes(squash(key)) ? [] : [[key, value]];
    throw copulaError(
      where,
      `found ${quoteCell(key)} in place of a key of the list. ` +
        "Write a key such as rho, or Correlation in the corner of a matrix.",
    );
  });
  const { kendall } = family;
  const keyOf = (key: string): string => ruleOf(family, key)?.key ?? squash(key);
  const isGiven = (wanted: string | undefined): boolean =>
    pairs.some(([key, value]) => keyOf(key) === wanted && !isBlankOrZero(value));
  return pairs.filter(([written, value]) => {
    const key = keyOf(written);
    // Where tau defines nothing it only describes, as in the list of COPULA.INFO.
    if (key === "tau") return kendall && !hasTable && (value !== 0 || !isGiven(kendall.key));
    if (!isBlankOrZero(value)) return true;
    const rule = ruleOf(family, key);
    if (!rule) return !FAMILIES.some((other) => ruleOf(other, key));
    return rule.allows(0) && !(key === kendall?.key && (hasTable || isGiven("tau")));
  });
}

/** A matrix or loadings take the place of `rho`, which may stay beside them only if it says the same. */
function withoutRho(stated: StatedFamily, where: string): StatedFamily {
  const { rho, ...parameters } = stated.parameters;
  const agrees = stated.matrix?.entries.every((row, i) => row.every((x, j) => i === j || Math.abs(x - rho) < 1e-6));
  if (rho === undefined || agrees) return { ...stated, parameters };
  const table = stated.matrix ? "a matrix" : "loadings";
  throw copulaError(where, `the list has both rho = ${rho} and ${table}. Clear one of the two.`);
}

function withTable(stated: StatedFamily, table: Range, where: string): StatedFamily {
  const { structure, name } = stated.family;
  if (structure === "correlation" && opensMatrix(table[0])) {
    return withoutRho({ ...stated, matrix: readCorrelationMatrix(table, where) }, where);
  }
  const loadings = structure === "correlation" && readLoadings(table);
  if (loadings) return withoutRho({ ...stated, loadings }, where);
  const states = structure === "states" && readStates(table);
  if (states) return { ...stated, states };
  throw copulaError(
    where,
    `${name} takes no table that starts with ${quoteCell(table[0][0])}. Remove it, or change the Family.`,
  );
}

/** Keys in one row and values in the next. Upright, the second row would start with a key, and not with a family. */
function liesAcross(block: Range): boolean {
  return block.length === 2 && findFamily(block[1][0]) !== undefined && !findFamily(block[0][1] ?? null);
}

/** A list whose first key is `Family`, then perhaps a matrix, loadings or a mixture's states. */
export function readList(written: Range, where: string): StatedFamily {
  const block = liesAcross(written) ? transpose(written) : written;
  const family = readFamilyName(block[0][1] ?? null, `${where}: Family`);
  const start = block.findIndex((row, i) => i > 0 && (opensMatrix(row) || isTableHeader(row)));
  const keys = start < 0 ? block.slice(1) : block.slice(1, start);
  const stated = readKeys(family, statedPairs(family, keys, start >= 0, where), where);
  return start < 0 ? stated : withTable(stated, trimmed(block.slice(start)), where);
}
