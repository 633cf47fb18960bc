import { type ReferenceIdentifier, parseA1Ref, stringifyA1Ref } from "@borgar/fx/xlsx";
import { shorten } from "../../cells/cell";
import type { Place } from "../../taskpane/area";
import { type EngineTraits, UNION, engineForm } from "../corrections/engine-form";
import type { NameFinder } from "../formulas/names";
import { poolsRanges } from "../formulas/parameters";
import { isOurs } from "../formulas/stored-form";
import { linksOut, parseFormula, shifted } from "../formulas/syntax";

/** Why a cell has no true value here, though Excel might give it one. */
export class Incalculable extends Error {
  constructor(
    message: string,
    readonly code = "#N/A",
  ) {
    super(message);
  }
}

export interface Surroundings {
  readonly sheets: readonly string[];
  readonly findName: NameFinder;
  /** No sheet has a value below so many rows. */
  readonly usedRows: number;
  hasFunction(name: string): boolean;
}

/** The functions for which blank rows at the foot of a range make no difference, so that `A:A` need not be read whole. */
const IGNORES_BLANK_ROWS = new Set(
  `AVERAGE CORREL COUNT COUNTA HLOOKUP LARGE LOOKUP MATCH MAX MEDIAN MIN PERCENTILE PERCENTILE.INC PRODUCT SMALL STDEV
  STDEV.P STDEV.S SUBTOTAL SUM VLOOKUP XLOOKUP XMATCH`.split(/\s+/),
);
/**
 * Univer has these, but they are not Excel's, or depend on what recalc does not read, or their values differ from
 * LibreOffice's in some day counts or digits. With no third opinion at hand, they are treated as missing.
 */
const UNTRUSTED = new Set(
  `ACCRINT ACCRINTM AMORDEGRC AMORLINC ARRAY_CONSTRAIN AVERAGE.WEIGHTED BESSELI BESSELJ BESSELK BESSELY CELL COMPARE
  COUPDAYSNC DIVIDED DOLLAR DOLLARDE DOLLARFR DURATION EPOCHTODATE EUROCONVERT FILTERXML FLATTEN GAMMA GETPIVOTDATA GROUPBY
  IMAGE INTRATE ISBETWEEN ISDATE ISEMAIL ISURL MARGINOFERROR MDURATION MINUS MULTIPLY ODDFPRICE ODDFYIELD ODDLPRICE
  ODDLYIELD PLUS PRICE PRICEDISC PRICEMAT RECEIVED REGEXMATCH ROUNDBANK SHEET SHEETS TO_DATE YIELD YIELDMAT`.split(
    /\s+/,
  ),
);

/** A cell's formula as the engine takes it. It throws Incalculable for what the engine cannot do. */
export function translate(
  typed: string,
  place: Place,
  { sheets, findName, usedRows, hasFunction }: Surroundings,
): string {
  const sheetNumber = (name: string): number => sheets.findIndex((sheet) => sheet.toLowerCase() === name.toLowerCase());

  function write(formula: string, enclosing: readonly string[], caller?: string): string {
    const root = parseFormula(formula);
    if (!root) throw new Incalculable("The formula cannot be read.", "#NAME?");
    if (linksOut(formula))
      throw new Incalculable("The formula refers to another workbook, which recalc does not open.");

    function meaningOf(written: string, within?: string): string | undefined {
      const defined = findName(written, place.sheet);
      if (!defined) return undefined;
      if (enclosing.includes(defined.name))
        throw new Incalculable(`The name ${defined.name} is defined by way of itself.`);
      return write(shifted(defined.formula, place.row, place.column), [...enclosing, defined.name], within);
    }

    function writeReference({ value, kind }: ReferenceIdentifier, within = ""): string {
      const reference = parseA1Ref(value);
      if (kind === "table" || !reference) throw new Incalculable(`There is no table for ${shorten(value)}.`, "#REF!");
      if ("name" in reference) return meaningOf(value, within) ?? "#NAME?";
      if (reference.range.trim) throw new Incalculable(`Recalc cannot trim a range, as ${shorten(value)} asks.`);
      const isCut = reference.range.top === null && (IGNORES_BLANK_ROWS.has(within) || isOurs(within));
      const range = isCut ? { ...reference.range, top: 0, bottom: usedRows - 1 } : reference.range;
      const [first, last = first] = (reference.sheetName || place.sheet).split(":").map(sheetNumber);
      if (first < 0 || last < 0) return "#REF!";
      if (first !== last && !poolsRanges(within)) {
        throw new Incalculable(`Recalc takes several sheets, as in ${shorten(value)}, only in sums and the like.`);
      }
      const spanned = sheets.slice(Math.min(first, last), Math.max(first, last) + 1);
      return spanned
        .map((sheetName) => stringifyA1Ref({ sheetName: reference.sheetName && sheetName, range }))
        .join(",");
    }

    const dialect: EngineTraits = {
      reference: (node, within) => writeReference(node, node === root ? caller : within),
      callee(name) {
        if (name === UNION)
          throw new Incalculable("Recalc takes several ranges in brackets only in sums and the like.");
        const callee = hasFunction(name) && !UNTRUSTED.has(name) ? name : meaningOf(name);
        if (callee === undefined)
          throw new Incalculable(`Recalc does not have the function ${shorten(name)}.`, "#NAME?");
        return callee;
      },
    };
    return engineForm(root, dialect);
  }

  return write(typed, []);
}
