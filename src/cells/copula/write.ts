import type { Copula } from "../../engine/copulas/copula";
import { familyOf } from "../../engine/copulas/families";
import type { Rows } from "../../engine/math/matrix";
import type { Spill } from "../cell";

/** Every list has these keys, blank where they do not apply, so that a value keeps its cell as the family changes. */
const COMMON_PARAMETERS = ["rho", "nu", "theta"];

export interface ListExtras {
  /** Of the rows of a matrix, loadings or states: `Name 1`, `Name 2`, … unless given. */
  readonly labels?: readonly string[];
  /** Keys that follow the parameters, such as `LogLik` or `Misfit`. The reader must know to pass over them. */
  readonly statistics?: Readonly<Record<string, number>>;
}

export function matrixTable(matrix: Rows, labels: readonly string[], corner: string): Spill {
  return [[corner, ...labels], ...matrix.map((row, i) => [labels[i], ...Array.from(row)])];
}

export function loadingsTable(loadings: Rows, labels: readonly string[]): Spill {
  const factors = loadings[0].length;
  const headers = Array.from({ length: factors }, (_, k) => (factors === 1 ? "Loading" : `Loading ${k + 1}`));
  return [["Name", ...headers], ...loadings.map((row, i) => [labels[i], ...Array.from(row)])];
}

function structureTable({ matrix, loadings, states }: Copula, given: readonly string[] | undefined): Spill {
  const labels = given ?? (matrix ?? loadings ?? states ?? []).map((_, i) => `Name ${i + 1}`);
  if (matrix) return matrixTable(matrix, labels, "Correlation");
  if (loadings) return loadingsTable(loadings, labels);
  if (!states) return [];
  const rows = states.flatMap((own, i) => own.map(({ weight, mean, sigma }) => [labels[i], weight, mean, sigma]));
  const table = [["Name", "Weight", "Mean", "Sigma"], ...rows];
  return states.length > 1 ? table : table.map((row) => row.slice(1));
}

/** The parameters with the `rho` of a matrix of two names, which has no other correlation. */
export function pairParameters({ parameters, matrix }: Copula): Copula["parameters"] {
  return matrix?.length === 2 ? { ...parameters, rho: matrix[0][1] } : parameters;
}

/**
 * The list form, which the reader takes back as it stands: `Family, survival, rho, nu, theta, tau`, the family's
 * other parameters, the statistics, then the matrix, loadings or states. Workbooks store it, so it never changes.
 */
export function copulaList(copula: Copula, { labels, statistics = {} }: ListExtras = {}): Spill {
  const { kendall, parameters: rules } = familyOf(copula.family);
  const parameters = pairParameters(copula);
  const row = (key: string): Spill[number] => [key, parameters[key] ?? ""];
  const rows: Spill = [
    ["Family", copula.family],
    ["survival", copula.survival],
    ...COMMON_PARAMETERS.map(row),
    ["tau", kendall && kendall.key in parameters ? kendall.tau(parameters[kendall.key]) : ""],
    ...rules.filter(({ key }) => !COMMON_PARAMETERS.includes(key)).map(({ key }) => row(key)),
    ...Object.entries(statistics),
    ...structureTable(copula, labels),
  ];
  const width = rows.reduce((widest, { length }) => Math.max(widest, length), 0);
  return rows.map((cells) => [...cells, ...Array<string>(width - cells.length).fill("")]);
}
