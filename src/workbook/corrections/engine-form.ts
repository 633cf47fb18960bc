import type {
  BinaryExpression,
  CallExpression,
  LetExpression,
  Literal,
  ReferenceIdentifier,
  UnaryExpression,
} from "@borgar/fx/xlsx";
import { poolsRanges } from "../formulas/parameters";
import { type Expression, type Operand, calledName } from "../formulas/syntax";

/** How a host has references and functions written. */
export interface EngineTraits {
  /** `caller` is the function whose argument it is. */
  reference(node: ReferenceIdentifier, caller?: string): string;
  /** What to call for a function's name, which is in capitals. */
  callee(name: string): string;
}

/** What to write for each name that an enclosing LET or LAMBDA has given, by that name in capitals. */
type Scope = ReadonlyMap<string, string>;

const UNARY: Record<string, (operand: string) => string> = {
  "+": (operand) => operand,
  "-": (operand) => `(0-${operand})`,
  "%": (operand) => `(${operand})%`,
  "#": (operand) => `ANCHORARRAY(${operand})`,
  "@": (operand) => `SINGLE(${operand})`,
};
const ON_RANGES: Partial<Record<string, string>> = { ":": "_SPAN", " ": "_OVERLAP" };
/** Univer's function for `(A1:A3,C1:C3)`. */
export const UNION = "CUBE";

export const branch = (test: string, ...branches: string[]): string =>
  `_UNBOX(IF(_TEST(${test || 0}),${branches.map((one) => `_BOX(${one || 0})`).join(",")}))`;

const literal = ({ raw, value }: Literal): string => (typeof value === "string" ? raw : String(value).toUpperCase());

/** Univer reads text in an array as a number or as further rows, where it looks like them. */
function arrayText(rows: readonly (readonly string[])[]): string {
  if (rows.some((row) => row.some((one) => /^["#]/.test(one))))
    return `_ARRAY(${rows[0].length},${rows.flat().join(",")})`;
  return `{${rows.map((row) => row.join(",")).join(";")}}`;
}

/**
 * A formula as Univer must be given it to get Excel's result. Every operation is in brackets, so that Excel's
 * precedence holds, and the operators that Univer lacks or misreads are calls of the functions in this folder.
 */
export function engineForm(root: Expression, dialect: EngineTraits): string {
  let variables = 0;

  /** Univer mistakes a variable for any other of its name, or for a defined name, so each gets its own. */
  function declare(name: string, scope: Map<string, string>): string {
    return scope.set(name.toUpperCase(), `_v${++variables}.${name}`).get(name.toUpperCase())!;
  }

  function writeLet({ declarations, body }: LetExpression, outer: Scope): string {
    const scope = new Map(outer);
    const pairs = declarations.flatMap(({ id, init }) => {
      const value = write(init, scope);
      if (init?.type !== "LambdaExpression") return [declare(id.name, scope), value];
      // Univer cannot call a variable, so the function is written out wherever it is used.
      scope.set(id.name.toUpperCase(), value);
      return [];
    });
    return pairs.length > 0 ? `LET(${pairs.join(",")},${write(body, scope)})` : write(body, scope);
  }

  function writeCall(node: CallExpression, scope: Scope): string {
    const name = calledName(node);
    const args = node.arguments.map((one) => write(one, scope, name));
    if (name === "IF" && args.length > 1) return branch(args[0], ...args.slice(1));
    const callee =
      name === undefined
        ? write(node.callee as unknown as Expression, scope)
        : (scope.get(name) ?? dialect.callee(name));
    return `${callee}(${args.join(",")})`;
  }

  function writeOperation(node: BinaryExpression | UnaryExpression, scope: Scope, caller = ""): string {
    const [left, right] = node.arguments.map((one) => write(one, scope, node.operator === "," ? caller : undefined));
    if (node.type === "UnaryExpression") return UNARY[node.operator](left);
    if (node.operator === "," && poolsRanges(caller)) return `${left},${right}`;
    const callee = node.operator === "," ? dialect.callee(UNION) : ON_RANGES[node.operator];
    return callee ? `${callee}(${left},${right})` : `(${left}${node.operator}${right})`;
  }

  function write(node: Operand, scope: Scope, caller?: string): string {
    if (node === null) return "";
    switch (node.type) {
      case "Literal":
        return typeof node.value === "number" && node.value < 0 ? `(${literal(node)})` : literal(node);
      case "ErrorLiteral":
        return node.value.toUpperCase();
      case "ReferenceIdentifier":
        return scope.get(node.value.toUpperCase()) ?? dialect.reference(node, caller);
      case "ArrayExpression":
        return arrayText(
          node.elements.map((row) => row.map((one) => (one.type === "Literal" ? literal(one) : write(one, scope)))),
        );
      case "LambdaExpression": {
        const inner = new Map(scope);
        return `LAMBDA(${[...node.params.map(({ name }) => declare(name, inner)), write(node.body, inner)].join(",")})`;
      }
      case "LetExpression":
        return writeLet(node, scope);
      case "CallExpression":
        return writeCall(node, scope);
      default:
        return writeOperation(node, scope, caller);
    }
  }

  return write(root, new Map());
}
