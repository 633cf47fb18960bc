import type { Copula, Parameters } from "../../engine/copulas/copula";
import type { Family } from "../../engine/copulas/family";
import { DeskError } from "../../engine/errors";
import { dot, leadingCholesky } from "../../engine/math/matrix";
import { labelKey } from "../portfolio/labels";
import { nearestWord } from "../words";
import { exampleOf, ownParameters } from "./keys";
import type { ByName, CopulaNames, StatedCopula, StatedFamily } from "./stated";

/** An eigenvalue may be this far below 0 and still count as 0. */
const ROUNDING = 1e-9;

/** For each name, its place in the copula's table. */
function placesOf({ labels, entries }: ByName<unknown>, names: CopulaNames, table: string): number[] {
  const argument = names.argument ?? "portfolio";
  const isNumbered =
    labels?.every((label, i) => label === `Name ${i + 1}`) && !names.labels.every((label) => labels.includes(label));
  if (!labels || !names.labelled || isNumbered) {
    if (entries.length === names.labels.length) return entries.map((_, place) => place);
    throw new DeskError(
      `copula: the ${table} is for ${entries.length} names, but the ${argument} has ${names.labels.length}. ` +
        "Give both the same names in the same order, or label both.",
    );
  }
  const places = new Map(labels.map((label, place) => [labelKey(label), place]));
  return names.labels.map((label) => {
    const place = places.get(labelKey(label));
    if (place !== undefined) return place;
    throw new DeskError(
      `copula: ${label} is in the ${argument} but not in the ${table}, whose nearest name is ` +
        `${nearestWord(label, labels)}. Add it, or spell both alike.`,
    );
  });
}

function matrixFor(matrix: ByName<readonly number[]>, names: CopulaNames): number[][] {
  const places = placesOf(matrix, names, "correlation matrix");
  const cut = places.map((row) => places.map((column) => matrix.entries[row][column]));
  const sound = leadingCholesky(cut, ROUNDING).length;
  if (sound === cut.length) return cut;
  throw new DeskError(
    `copula: the matrix is not positive semi-definite: the correlations of ${names.labels[sound]} contradict ` +
      "those among the names before it. Repair it with COPULA.NEAREST.",
  );
}

function checkedLoadings(loadings: readonly (readonly number[])[], names: CopulaNames): typeof loadings {
  const excess = loadings.findIndex((row) => dot(row, row) > 1 + ROUNDING);
  if (excess < 0) return loadings;
  const row = loadings[excess];
  throw new DeskError(
    row.length === 1
      ? `copula: the loading of ${names.labels[excess]} is ${row[0]}. Write a number from -1 to 1.`
      : `copula: the squared loadings of ${names.labels[excess]} add up to ${Number(dot(row, row).toPrecision(6))}. ` +
          "Write loadings whose squares add up to at most 1.",
  );
}

/** The matrix, loadings or states, in the order of the names. */
function structureFor(stated: StatedFamily, parameters: Parameters, names: CopulaNames): Partial<Copula> | undefined {
  const { family, matrix, loadings, states } = stated;
  if (family.structure === "states") {
    if (!states) throw new DeskError(`copula: ${family.name} needs its states. Give a table Weight, Mean, Sigma.`);
    return {
      states: states.labels ? placesOf(states, names, "mixture").map((i) => states.entries[i]) : states.entries,
    };
  }
  if (family.structure !== "correlation" || "rho" in parameters) return undefined;
  if (matrix) return { matrix: matrixFor(matrix, names) };
  const rows = loadings
    ? placesOf(loadings, names, "table of loadings").map((i) => loadings.entries[i])
    : names.loadings;
  return rows && { loadings: checkedLoadings(rows, names) };
}

function missingKeys(family: Family, parameters: Parameters, hasCorrelations: boolean): string[] {
  return family.parameters
    .filter(({ key, optional, replacedBy = [] }) => {
      const isGiven = key in parameters || replacedBy.some((other) => other in parameters);
      return !optional && !isGiven && !(key === "rho" && hasCorrelations);
    })
    .map(({ key }) => key);
}

/** The keys that are left out, with nothing in the copula itself to stand in for them. */
export function missingParameters(stated: StatedCopula): string[] {
  if (stated.kind !== "family") return [];
  return missingKeys(stated.family, stated.parameters, Boolean(stated.matrix ?? stated.loadings));
}

/** Negative dependence has less room among many names than between two. */
function checkNegativeDependence({ name }: Family, { rho, theta }: Parameters, names: number): void {
  const lowest = -1 / (names - 1);
  if (rho < lowest) {
    throw new DeskError(
      `copula: ${names} names cannot all have a correlation of ${rho} with each other. ` +
        `Write a rho of at least ${Math.ceil(lowest * 1e6) / 1e6}.`,
    );
  }
  if (theta < 0 && names > 2) {
    throw new DeskError(
      `copula: ${name} with a theta of ${theta} is a copula for two names only, not ${names}. Write a theta of at least 0.`,
    );
  }
}

/** Any copula but a table of base correlations, which is none. */
export function asFamily(stated: StatedCopula): StatedFamily {
  if (stated.kind === "family") return stated;
  throw new DeskError(
    "copula: a table Detach, Correlation is base correlation, which serves the CDO functions only, to price " +
      "tranches. Write a correlation such as 0.3, or a family such as t(rho=0.3, nu=4).",
  );
}

/** How many names the copula is written for. Undefined where it serves any number. */
export function statedDimension({ matrix, loadings, states }: StatedFamily): number | undefined {
  return (matrix ?? loadings)?.entries.length ?? states?.labels?.length;
}

/** The copula of these names as far as it is written, for a fit to complete. */
export function partialCopulaFor(written: StatedCopula, names: CopulaNames, extra?: Parameters): Copula {
  const stated = asFamily(written);
  const { family, survival } = stated;
  const parameters = extra
    ? { ...stated.parameters, ...ownParameters(family, Object.entries(extra), "copula") }
    : stated.parameters;
  checkNegativeDependence(family, parameters, names.labels.length);
  return { family: family.name, parameters, survival, ...structureFor(stated, parameters, names) };
}

/**
 * The copula of these names, complete. `extra` supplies or overrides parameters, `tau` among them;
 * a `rho` given in this way takes the place of a matrix or loadings.
 */
export function copulaFor(stated: StatedCopula, names: CopulaNames, extra?: Parameters): Copula {
  const copula = partialCopulaFor(stated, names, extra);
  const { family } = asFamily(stated);
  const [missing] = missingKeys(family, copula.parameters, Boolean(copula.matrix ?? copula.loadings));
  if (!missing) return copula;
  const byLoadings = missing === "rho" && family.structure && !names.argument;
  const other = byLoadings ? ", or give the portfolio a Loading column" : "";
  throw new DeskError(`copula: ${family.name} needs ${missing}. Write it as in ${exampleOf(family)}${other}.`);
}
