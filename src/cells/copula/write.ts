import type { Copula } from "../../engine/copulas/copula";
import { familyOf } from "../../engine/copulas/families";
import { DeskError } from "../../engine/errors";
import type { ReadonlyMatrix } from "../../engine/math/matrix";
import { type Spill, withCommas } from "../cell";
import { MOST_RESULT_CELLS } from "../shape";

/** Every list has these keys, blank where they do not apply, so that a value keeps its cell as the family changes. */
export const COMMON_PARAMETERS = ["rho", "nu", "theta"];

export interface ListExtras {
  /** Of the rows of a matrix, loadings or states: `Name 1`, `Name 2`, … unless given. */
  readonly labels?: readonly string[];
  /** Keys that follow the parameters, such as `LogLik` or `Misfit`. The reader must know to pass over them. */
  readonly statistics?: Readonly<Record<string, number>>;
}

/** The largest matrix that fits in a result together with its labels and the keys of a list. */
const LARGEST_MATRIX = 440;

export function checkMatrixFits(size: number, argument: string, cure: string): void {
  if (size <= LARGEST_MATRIX) return;
  throw new DeskError(
    `${argument}: a matrix of ${size} names is past the limit of ${LARGEST_MATRIX}, ` +
      `as a result holds ${withCommas(MOST_RESULT_CELLS)} cells. ${cure}`,
  );
}

/** For names that have no labels. The reader takes these as no labels again, so that order counts. */
export function numberedLabels(count: number): string[] {
  return Array.from({ length: count }, (_, i) => `Name ${i + 1}`);
}

export function matrixTable(matrix: ReadonlyMatrix, labels: readonly string[], corner: string): Spill {
  return [[corner, ...labels], ...matrix.map((row, i) => [labels[i], ...Array.from(row)])];
}

export function loadingsTable(loadings: ReadonlyMatrix, labels: readonly string[]): Spill {
  const factors = loadings[0].length;
  const headers = Array.from({ length: factors }, (_, k) => (factors === 1 ? "Loading" : `Loading ${k + 1}`));
  return [["Name", ...headers], ...loadings.map((row, i) => [labels[i], ...Array.from(row)])];
}

export function structureTable({ matrix, loadings, states }: Copula, given?: readonly string[]): Spill {
  const labels = given ?? numberedLabels((matrix ?? loadings ?? states ?? []).length);
  if (matrix) return matrixTable(matrix, labels, "Correlation");
  if (loadings) return loadingsTable(loadings, labels);
  if (!states) return [];
  const rows = states.flatMap((own, i) => own.map(({ weight, mean, sigma }) => [labels[i], weight, mean, sigma]));
  const table = [["Name", "Weight", "Mean", "Sigma"], ...rows];
  return states.length > 1 ? table : table.map((row) => row.slice(1));
}

/** The parameters, with the `rho` of a matrix whose pairs all have the same one, as when there are two names. */
export function pairParameters({ parameters, matrix }: Copula): Copula["parameters"] {
  const rho = matrix?.[0][1];
  const isOnePair = rho !== undefined && matrix?.every((row, i) => row.every((x, j) => i === j || x === rho));
  return isOnePair ? { ...parameters, rho } : parameters;
}

/** Only where the reader can turn it back into a parameter. */
export function tauOf(copula: Copula): number | undefined {
  const { kendall } = familyOf(copula.family);
  const parameters = pairParameters(copula);
  return kendall && kendall.key in parameters ? kendall.tau(parameters[kendall.key]) : undefined;
}

/**
 * The list form, which the reader takes back as it stands: `Family, survival, rho, nu, theta, tau`, the family's
 * other parameters, the statistics, then the matrix, loadings or states. Workbooks store it, so it never changes.
 */
export function copulaList(copula: Copula, { labels, statistics = {} }: ListExtras = {}): Spill {
  const { parameters: rules } = familyOf(copula.family);
  const parameters = pairParameters(copula);
  const row = (key: string): Spill[number] => [key, parameters[key] ?? ""];
  const rows: Spill = [
    ["Family", copula.family],
    ["survival", copula.survival],
    ...COMMON_PARAMETERS.map(row),
    ["tau", tauOf(copula) ?? ""],
    ...rules.filter(({ key }) => !COMMON_PARAMETERS.includes(key)).map(({ key }) => row(key)),
    ...Object.entries(statistics),
    ...structureTable(copula, labels),
  ];
  const width = rows.reduce((widest, { length }) => Math.max(widest, length), 0);
  return rows.map((cells) => [...cells, ...Array<string>(width - cells.length).fill("")]);
}
