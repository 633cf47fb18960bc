import { parseA1Ref } from "@borgar/fx/xlsx";
import { type ExcelParameter, hasSignature, parameterOf } from "./parameters";
import { type Expression, calledName, nodesOf, parseFormula } from "./syntax";

/** The formula that a defined name stands for. */
export type NameLookup = (name: string) => string | undefined;

const GIVES_RANGES = new Set(["INDEX", "INDIRECT", "OFFSET", "XLOOKUP"]);
/** Of the functions that take arrays, those that give one value. */
const GIVES_ONE_VALUE = new Set(
  `AGGREGATE COLUMNS CONCAT CORREL COVAR COVARIANCE.P COVARIANCE.S FALSE INTERCEPT IRR MDETERM MIRR MODE NA NOW PEARSON PI
  RAND RANDBETWEEN ROWS RSQ SLOPE SUMPRODUCT SUMXMY2 TEXTJOIN TODAY TRUE XIRR XNPV`.split(/\s+/),
);

function mayBeBlock(node: Expression, lookUp: NameLookup): boolean {
  if (node.type === "CallExpression") {
    const name = calledName(node) ?? "";
    if (name === "ROW" || name === "COLUMN") return node.arguments.some((one) => one && mayBeBlock(one, lookUp));
    return GIVES_RANGES.has(name);
  }
  if (node.type === "BinaryExpression") return node.operator === ":" || node.operator === " ";
  if (node.type === "UnaryExpression") return node.operator === "#";
  if (node.type !== "ReferenceIdentifier") return false;
  const reference = parseA1Ref(node.value);
  if (reference && "range" in reference) {
    const { top, bottom, left, right } = reference.range;
    return node.kind === "beam" || top !== bottom || left !== right;
  }
  const meaning = parseFormula(lookUp(node.value) ?? "0");
  // A name may be defined by way of itself.
  const inner: NameLookup = (name) => (name === node.value ? undefined : lookUp(name));
  return meaning !== undefined && !givesOneValue(meaning, inner);
}

function givesOneValue(root: Expression, lookUp: NameLookup): boolean {
  if (!intersected(root, "v", lookUp).next().done) return false;
  return [...nodesOf(root)].every((node) => {
    if (node.type !== "CallExpression") return !/^(Array|Let|Lambda)Expression$/.test(node.type);
    const name = calledName(node) ?? "";
    return hasSignature(name) || GIVES_ONE_VALUE.has(name);
  });
}

/** The operands of which Excel takes one cell, the one in line with the formula's, unless the formula is an array's. */
function* intersected(node: Expression, wanted: ExcelParameter, lookUp: NameLookup): Generator<Expression> {
  if (wanted === "a") return;
  if (wanted === "v" && mayBeBlock(node, lookUp)) yield node;
  if (node.type === "CallExpression") {
    for (const [index, operand] of node.arguments.entries()) {
      const parameter = parameterOf(calledName(node) ?? "", index);
      if (operand) yield* intersected(operand, parameter === "p" ? wanted : parameter, lookUp);
    }
  } else if ("arguments" in node) {
    const parameter = /^[: ,#@]$/.test(node.operator) ? "r" : "v";
    for (const operand of node.arguments) yield* intersected(operand, parameter, lookUp);
  }
}

/** A plain formula of a file, with the `@` that Excel shows where a range stands for one of its cells. */
export function withIntersections(formula: string, lookUp: NameLookup): string {
  const root = parseFormula(formula);
  if (!root) return formula;
  const starts = [...intersected(root, "v", lookUp)].map(({ loc }) => loc![0]).sort((one, other) => other - one);
  return starts.reduce((text, start) => `${text.slice(0, start)}@${text.slice(start)}`, formula);
}

/** Whether a formula gives one value, and the same one, when it is stored as a plain formula. */
export function isPlain(formula: string, lookUp: NameLookup): boolean {
  const root = parseFormula(formula);
  return root !== undefined && givesOneValue(root, lookUp);
}
