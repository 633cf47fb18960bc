import { type Cell, quoteCell } from "../cell";
import { parseQuantity } from "../numbers";
import { exampleOf, type KeyValue, readFamilyName, readKeys } from "./keys";
import { copulaError, type StatedFamily } from "./stated";

const LONGEST_TEXT = 500;

/** A separator counts only before a key, so that the comma of `rho=0,3` stays in its number. */
export const BEFORE_KEY = /[,;\s]+(?=[a-z]\w*\s*=)/i;

/** One cell: a Gaussian correlation, or text such as `t(rho=0.3, nu=4)`. */
export function readCopulaCell(cell: Cell, where: string): StatedFamily {
  if (typeof cell === "string" && cell.length > LONGEST_TEXT) {
    throw copulaError(where, `the text is longer than ${LONGEST_TEXT} characters. Write, say, t(rho=0.3, nu=4).`);
  }
  if (parseQuantity(cell)) return readKeys(readFamilyName("gaussian", where), [["rho", cell]], where);

  const match = typeof cell === "string" && /^([^()=]+)(?:\(([^()]*)\))?$/.exec(cell.trim());
  if (!match) {
    throw copulaError(
      where,
      `found ${quoteCell(cell)}. Write a correlation such as 0.3, or a family such as t(rho=0.3, nu=4).`,
    );
  }
  const family = readFamilyName(match[1].trim(), where);
  const inside = (match[2] ?? "").replace(/[,;\s]+$/, "").trim();
  const pairs = (inside ? inside.split(BEFORE_KEY) : []).map((pair): KeyValue => {
    const [key, value, ...rest] = pair.split("=");
    if (value !== undefined && !rest.length) return [key.trim(), value.trim() || null];
    throw copulaError(where, `found ${quoteCell(pair)}. Give each value its key, as in ${exampleOf(family)}.`);
  });
  return readKeys(family, pairs, where);
}
