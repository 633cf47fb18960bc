import { type CallExpression, parseA1Ref } from "@borgar/fx/xlsx";
import { type Cell, isErrorCell, toRange, withCommas } from "../../cells/cell";
import { type Area, type Place, addressOf, areaAt, contains, localAddress, moved } from "../../taskpane/area";
import {
  type Expression,
  type Operand,
  calledName,
  nodesOf,
  operandsOf,
  parseFormula,
  variablesOf,
} from "../formulas/syntax";
import { SHEET_COLUMNS, SHEET_ROWS } from "../xlsx/limits";
import type { FailedCall, SheetView } from "./sheet-view";
import { type Vocabulary, syntaxFault, unknownFunction, unknownReference } from "./typos";

/** Where an error began, and what to do about it. */
export interface Cause {
  readonly place: Place;
  readonly message: string;
}

/** An error's cause lies in this formula, and has a message, or it came from another cell. */
type Finding = string | Place | undefined;

/** What Univer shows while a call runs. */
const WAITING = "#GETTING_DATA";
/** Functions that answer an error in their first argument, and do not pass it on. */
const HANDLES_ERRORS = /^(?:IFERROR|IFNA|IS[A-Z]+|ERROR\.TYPE|TYPE|COUNT[A-Z]*)$/i;

const MEANINGS: Partial<Record<string, string>> = {
  "#DIV/0!": "The formula divides by zero, or by a blank cell.",
  "#N/A": "The formula did not find the value that it looks for.",
  "#NAME?": "The formula has a word that is neither a function nor a name. Text needs double quotes.",
  "#NULL!": "Two ranges have only a space between them, and no cell in common. Put a comma there.",
  "#NUM!": "A number is outside what its function takes, or the result is too large.",
  "#REF!": "The formula refers to a cell that was deleted, or that lies outside its range.",
  "#VALUE!": "A value is of the wrong kind, such as text where a number is needed.",
  "#CALC!": "The result is an empty array, or cannot be shown in cells.",
};

function errorOf(cell: Cell | undefined): string | undefined {
  return cell && isErrorCell(cell) && cell.error !== WAITING ? cell.error : undefined;
}

/** The operands whose errors become the node's own. */
function sourcesOf(node: Expression): readonly Operand[] {
  const handles = node.type === "CallExpression" && HANDLES_ERRORS.test(calledName(node) ?? "");
  return handles ? node.arguments.slice(1) : operandsOf(node);
}

function firstOf<Item, Found>(items: readonly Item[], find: (item: Item) => Found | undefined): Found | undefined {
  for (const item of items) {
    const found = find(item);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** The first finding that `look` has in a formula, from the outside in, past the errors that it handles. */
function search(
  formula: string,
  vocabulary: Vocabulary,
  look: (node: Expression, descend: (node: Operand) => Finding) => Finding,
): Finding {
  const root = parseFormula(formula);
  if (!root) return "The formula cannot be read. Look for a comma or an operator that is missing.";
  // What LET and LAMBDA name may be called as well as read.
  const names = [...vocabulary.names, ...[...nodesOf(root)].flatMap(variablesOf)];
  const known = { ...vocabulary, names, functions: [...vocabulary.functions, ...names] };
  const unknownWord = (node: Expression): string | undefined => {
    if (node.type === "ReferenceIdentifier") return unknownReference(node.value, known);
    if (node.type !== "CallExpression" || node.callee.type !== "Identifier") return undefined;
    return unknownFunction(node.callee.name, formula.slice(...node.loc!), known);
  };
  const descend = (node: Operand): Finding => (node ? (unknownWord(node) ?? look(node, descend)) : undefined);
  return descend(root);
}

/** What is misspelt or mispunctuated in a formula, if anything. */
export function typoIn(formula: string, vocabulary: Vocabulary): string | undefined {
  const finding = syntaxFault(formula) ?? search(formula, vocabulary, (node, next) => firstOf(sourcesOf(node), next));
  return finding as string | undefined;
}

function areaOf(view: SheetView, node: Operand, sheet: string): Area | undefined {
  const reference = node?.type === "ReferenceIdentifier" && parseA1Ref(node.value);
  if (!reference) return undefined;
  if ("name" in reference) return view.areaNamed(reference.name);
  const written = reference.sheetName?.toLowerCase();
  const { top, left, bottom, right } = reference.range;
  const place = {
    sheet: view.vocabulary.sheets.find((name) => name.toLowerCase() === written) ?? sheet,
    row: top ?? 0,
    column: left ?? 0,
  };
  return areaAt(place, (bottom ?? SHEET_ROWS - 1) - place.row + 1, (right ?? SHEET_COLUMNS - 1) - place.column + 1);
}

function firstCell(view: SheetView, area: Area, isWanted: (cell: Cell, place: Place) => boolean): Place | undefined {
  for (const [down, row] of view.valuesIn(area).entries()) {
    const across = row.findIndex((cell, column) => isWanted(cell, moved(area, down, column)));
    if (across >= 0) return moved(area, down, across);
  }
  return undefined;
}

/** A formula may call one function twice. The values that it states tell the calls apart. */
function failureOf(view: SheetView, place: Place, node: CallExpression): FailedCall | undefined {
  const isGiven = (argument: Operand, passed: unknown): boolean => {
    const area = areaOf(view, argument, place.sheet);
    const stated = argument?.type === "Literal" ? argument.value : area && view.valuesIn(areaAt(area))[0]?.[0];
    const [[first]] = toRange(passed);
    const isComparable = stated !== undefined && typeof stated !== "object" && typeof stated === typeof first;
    return !isComparable || (typeof first === "number" ? Math.abs(first - Number(stated)) < 1e-9 : first === stated);
  };
  return view
    .failuresAt(place)
    .findLast(
      ({ name, args }) => name === calledName(node) && node.arguments.every((one, at) => isGiven(one, args[at])),
    );
}

/** Follows the error `code` down from the top of the cell's formula. */
function trace(view: SheetView, place: Place, formula: string, code: string): Finding {
  let sought = code;
  return search(formula, view.vocabulary, (node, descend) => {
    const area = areaOf(view, node, place.sheet);
    if (area) return firstCell(view, area, (cell) => errorOf(cell) === sought);
    const call = node.type === "CallExpression" && failureOf(view, place, node);
    if (!call) return firstOf(sourcesOf(node), descend);
    // A reader passes over errors in cells that it does not need, so only one that it names is the cause.
    const { message } = call.failure;
    const passedOn = firstOf([...node.arguments.entries()], ([at, argument]) => {
      const error = firstOf(toRange(call.args[at]).flat(), (cell) =>
        message.includes(`the error ${errorOf(cell)}`) ? errorOf(cell) : undefined,
      );
      if (!error) return undefined;
      sought = error;
      return descend(argument) ?? `${message} ${MEANINGS[error] ?? ""}`.trim();
    });
    return passedOn ?? message;
  });
}

function blockedSpill(view: SheetView, place: Place): string | undefined {
  const spills = view.spillsOn(place.sheet);
  const own = spills.find((spill) => contains(areaAt(spill), place));
  if (!own) return undefined;
  const needs = `The result has ${withCommas(own.rows)} × ${withCommas(own.columns)} cells, and needs ${localAddress(own)}`;
  const filled = firstCell(view, own, (cell, at) => cell !== null && !contains(areaAt(place), at));
  if (!filled) return `${needs}, where it does not fit. Move the formula.`;
  const rival = spills.find((spill) => spill !== own && contains(spill, filled) && !view.formulaAt(filled));
  const obstacle = rival ? `The result of ${localAddress(areaAt(rival))}` : localAddress(filled);
  return `${needs}. ${obstacle} is in the way: clear it, or move the formula.`;
}

function findingAt(view: SheetView, place: Place, code: string): Finding {
  const formula = view.formulaAt(place);
  if (!formula) {
    const spill = view.spillsOn(place.sheet).find((one) => contains(one, place) && !contains(areaAt(one), place));
    return spill
      ? trace(view, areaAt(spill), view.formulaAt(spill), code)
      : `The cell holds ${code} in place of a value.`;
  }
  const blocked = code === "#SPILL!" ? blockedSpill(view, place) : undefined;
  return blocked ?? syntaxFault(formula) ?? trace(view, place, formula, code);
}

/** The first cause of the error that a cell shows. Undefined if it shows none, as where IFERROR handles one. */
export function explainError(view: SheetView, start: Place): Cause | undefined {
  const seen = new Set<string>();
  for (let place = moved(start, 0, 0); ;) {
    if (view.isCircular(place) || seen.has(addressOf(place))) {
      return {
        place,
        message: "The formula depends on its own result. Take its cell out of the ranges that it reads.",
      };
    }
    seen.add(addressOf(place));
    const code = errorOf(view.valuesIn(areaAt(place))[0]?.[0]);
    if (!code) return undefined;
    const finding = findingAt(view, place, code) ?? MEANINGS[code] ?? `The formula gives ${code}.`;
    if (typeof finding === "string") return { place, message: finding };
    place = finding;
  }
}
