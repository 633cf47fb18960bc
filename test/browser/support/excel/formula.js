import { columnIndex, columnLetters, sheetPrefix } from "./address.js";
import { NotModelled } from "./refusals.js";

const CORNER = String.raw`\$?[A-Z]{1,3}\$?\d+`;
const TOKEN = new RegExp(
  [
    String.raw`(?<space>\s+)`,
    String.raw`"(?<string>(?:[^"]|"")*)"`,
    String.raw`(?:(?:'(?<quoted>(?:[^']|'')+)'|(?<sheet>\w+))!)?(?<corners>${CORNER}(?::${CORNER})?)(?<spill>#)?(?![\w.(])`,
    String.raw`(?<number>(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)`,
    String.raw`(?<error>#(?:N/A|[A-Z/0]+[!?]))`,
    String.raw`(?<word>[a-z_][\w.]*)`,
    String.raw`(?<mark><>|<=|>=|[-+*/^&%=<>(){},;])`,
  ].join("|"),
  "iy",
);
/** From the loosest to the tightest. */
const OPERATORS = [["=", "<>", "<", ">", "<=", ">="], ["&"], ["+", "-"], ["*", "/"], ["^"]];

function cornerOf(text) {
  const [, columnMark, letters, rowMark, digits] = /(\$?)([A-Z]+)(\$?)(\d+)/i.exec(text);
  return { row: digits - 1, column: columnIndex(letters), columnMark, rowMark };
}

function tokensOf(text, findSheet) {
  const tokens = [];
  for (TOKEN.lastIndex = 1; TOKEN.lastIndex < text.length;) {
    const match = TOKEN.exec(text);
    if (!match) throw new NotModelled(`the formula ${text}`);
    const { corners, quoted, sheet = quoted?.replaceAll("''", "'"), spill = "" } = match.groups;
    const reference = corners && { sheet: sheet && findSheet(sheet), corners: corners.split(":").map(cornerOf), spill };
    tokens.push({ ...match.groups, text: match[0], reference });
  }
  return tokens;
}

function treeOf(tokens, text) {
  let at = 0;
  const take = (...marks) => (marks.includes(tokens[at]?.mark) ? tokens[at++].mark : undefined);
  const fail = () => {
    throw new NotModelled(`the formula ${text}`);
  };
  const list = (separator, item) => {
    const items = [item()];
    while (take(separator)) items.push(item());
    return items;
  };
  const closed = (node, mark) => (take(mark) ? node : fail());
  const argument = () => ([",", ")"].includes(tokens[at]?.mark) ? { omitted: true } : expression());

  function operand() {
    if (take("(")) return closed(expression(), ")");
    if (take("{")) return closed({ rows: list(";", () => list(",", signed)) }, "}");
    const { string, number, error, reference, word } = tokens[at++] ?? fail();
    if (string !== undefined) return { constant: string.replaceAll('""', '"') };
    if (number) return { constant: Number(number) };
    if (error) return { constant: { error } };
    if (reference) return { reference };
    const name = word?.toUpperCase() ?? fail();
    if (take("(")) return take(")") ? { call: name, args: [] } : closed({ call: name, args: list(",", argument) }, ")");
    return name === "TRUE" || name === "FALSE" ? { constant: name === "TRUE" } : { name };
  }
  function signed() {
    const sign = take("-", "+");
    if (sign) return { operator: sign, args: [{ constant: 0 }, signed()] };
    const node = operand();
    return take("%") ? { operator: "/", args: [node, { constant: 100 }] } : node;
  }
  function expression(level = 0) {
    if (level === OPERATORS.length) return signed();
    let node = expression(level + 1);
    for (let operator; (operator = take(...OPERATORS[level]));)
      node = { operator, args: [node, expression(level + 1)] };
    return node;
  }

  const tree = expression();
  return at === tokens.length ? tree : fail();
}

function referenceText({ sheet, corners, spill, isLost }) {
  if (isLost || sheet?.isDeleted) return "#REF!";
  const cells = corners.map((at) => `${at.columnMark}${columnLetters(at.column)}${at.rowMark}${at.row + 1}`);
  return (sheet ? sheetPrefix(sheet) : "") + cells.join(":") + spill;
}

/** A formula in Excel's English syntax. Its text follows its `references` when they are moved. */
export class Formula {
  constructor(text, findSheet) {
    this.tokens = tokensOf(text, findSheet);
    this.references = this.tokens.flatMap(({ reference }) => reference ?? []);
    this.tree = treeOf(
      this.tokens.filter(({ space }) => !space),
      text,
    );
  }

  get text() {
    return `=${this.tokens.map(({ reference, text }) => (reference ? referenceText(reference) : text)).join("")}`;
  }
}

/** Undefined for a reference to what has been deleted. */
export function areaOfReference({ sheet, corners: [first, last = first], isLost }, ownSheet) {
  if (isLost || sheet?.isDeleted) return undefined;
  const { row, column } = first;
  return { sheet: sheet ?? ownSheet, row, column, rows: last.row - row + 1, columns: last.column - column + 1 };
}
