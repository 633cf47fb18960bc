import {
  type AstExpression,
  type CallExpression,
  type Token,
  isReference,
  parse,
  parseA1Ref,
  stringifyA1Ref,
  tokenize,
} from "@borgar/fx/xlsx";
import { SHEET_COLUMNS, SHEET_ROWS } from "../xlsx/limits";

export type Expression = AstExpression;

/** Null is an argument that is left out. */
export type Operand = Expression | null;

export const tokensOf = (formula: string): Token[] => tokenize(formula, { withLocation: true, negativeNumbers: false });

export const textOf = (tokens: readonly Token[]): string => tokens.map(({ value }) => value).join("");

/** Undefined for one that is not well formed. */
export function parseFormula(formula: string): Expression | undefined {
  try {
    return parse(tokenize(formula, { withLocation: true }), { looseRefCalls: true }) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Undefined where a LAMBDA is called on the spot. */
export function calledName({ callee }: CallExpression): string | undefined {
  return callee.type === "Identifier" ? callee.name.toUpperCase() : undefined;
}

export function operandsOf(node: Expression): Expression[] {
  const present = (operands: readonly Operand[]): Expression[] => operands.filter((one) => one !== null);
  if (node.type === "LambdaExpression") return present([node.body]);
  if (node.type === "LetExpression") return present([...node.declarations.map(({ init }) => init), node.body]);
  if (node.type === "CallExpression" && calledName(node) === undefined) {
    return present([node.callee as unknown as Expression, ...node.arguments]);
  }
  return "arguments" in node ? present(node.arguments) : [];
}

export function* nodesOf(node: Expression): Generator<Expression> {
  for (const waiting = [node]; waiting.length > 0;) {
    const next = waiting.pop()!;
    yield next;
    waiting.push(...operandsOf(next).reverse());
  }
}

/** The names that a LET or a LAMBDA gives, in capitals. */
export function variablesOf(node: Expression): string[] {
  const ids = node.type === "LetExpression" ? node.declarations.map(({ id }) => id) : [];
  return (node.type === "LambdaExpression" ? node.params : ids).map(({ name }) => name.toUpperCase());
}

/** The formula as it reads when copied so far down and across. As in Excel's names, references wrap at the edges. */
export function shifted(formula: string, down: number, across: number): string {
  if (down === 0 && across === 0) return formula;
  const shift = (at: number | null | undefined, isFixed: unknown, by: number, size: number): number | null =>
    at === null || at === undefined ? null : isFixed ? at : (at + by + size) % size;
  return tokensOf(formula)
    .map(({ type, value }) => {
      const reference = type === "range" || type === "range_beam" ? parseA1Ref(value) : undefined;
      if (!reference || !("range" in reference)) return value;
      const { top, bottom, left, right, ...marks } = reference.range;
      const range = {
        ...marks,
        top: shift(top, marks.$top, down, SHEET_ROWS),
        bottom: shift(bottom, marks.$bottom, down, SHEET_ROWS),
        left: shift(left, marks.$left, across, SHEET_COLUMNS),
        right: shift(right, marks.$right, across, SHEET_COLUMNS),
      };
      return stringifyA1Ref({ ...reference, range });
    })
    .join("");
}

/** Whether it refers to cells or names of another workbook. */
export function linksOut(formula: string): boolean {
  const isElsewhere = (token: Token): boolean => isReference(token) && /^'?[^!['"]*\[(?!0\]).*!/.test(token.value);
  return formula.includes("[") && tokensOf(formula).some(isElsewhere);
}
