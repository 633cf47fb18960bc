import type { Copula, Parameters } from "../../engine/copulas/copula";
import type { Family } from "../../engine/copulas/family";
import { dot, leadingCholesky } from "../../engine/math/matrix";
import { withCommas } from "../cell";
import { labelKey } from "../portfolio/labels";
import { MATCHED_COPULA } from "../reading/copula";
import { note } from "../reading/notebook";
import { didYouMean } from "../words";
import { exampleOf, ownParameters } from "./keys";
import { isNumbering } from "./matrix";
import { type ByName, type CopulaNames, type StatedCopula, type StatedFamily, copulaError } from "./stated";

/** An eigenvalue may be this far below 0 and still count as 0. */
const ROUNDING = 1e-9;

function isMatchedByLabel(labels: readonly string[] | undefined, names: CopulaNames): boolean {
  if (!labels || !names.labelled) return false;
  // Numbers that are no name's label only count the rows and columns.
  if (isNumbering(labels) && !names.labels.some((label) => labels.includes(label))) return false;
  return labels.some((label, i) => label !== `Name ${i + 1}`) || names.labels.every((label) => labels.includes(label));
}

/** For each name, its place in the copula's table. */
function placesOf({ labels, entries }: ByName<unknown>, names: CopulaNames, table: string): number[] {
  const argument = names.argument ?? "portfolio";
  if (!labels || !isMatchedByLabel(labels, names)) {
    if (entries.length === names.labels.length) return entries.map((_, place) => place);
    throw copulaError(
      "copula",
      `the ${table} is for ${entries.length} names, but the ${argument} has ${names.labels.length}. ` +
        "Give both the same names in the same order, or label both.",
    );
  }
  const places = new Map(labels.map((label, place) => [labelKey(label), place]));
  return names.labels.map((label) => {
    const place = places.get(labelKey(label));
    if (place !== undefined) return place;
    // A name that another has matched is no candidate.
    const taken = new Set(names.labels.map(labelKey));
    const guess = didYouMean(
      label,
      labels.filter((other) => !taken.has(labelKey(other))),
    );
    throw copulaError(
      "copula",
      `${label} is in the ${argument} but not in the ${table}.${guess} Add it, or spell it alike in both.`,
      label,
    );
  });
}

function matrixFor(matrix: ByName<readonly number[]>, names: CopulaNames): number[][] {
  const places = placesOf(matrix, names, "correlation matrix");
  const cut = places.map((row) => places.map((column) => matrix.entries[row][column]));
  const sound = leadingCholesky(cut, ROUNDING).length;
  if (sound === cut.length) return cut;
  throw copulaError(
    "copula",
    `the matrix is not positive semi-definite: the correlations of ${names.labels[sound]} contradict ` +
      "those among the names before it. Repair it with COPULA.NEAREST.",
    names.labels[sound],
  );
}

function checkedLoadings(loadings: readonly (readonly number[])[], names: CopulaNames): typeof loadings {
  const excess = loadings.findIndex((row) => dot(row, row) > 1 + ROUNDING);
  if (excess < 0) return loadings;
  const row = loadings[excess];
  throw copulaError(
    "copula",
    row.length === 1
      ? `the loading of ${names.labels[excess]} is ${row[0]}. Write a number from -1 to 1.`
      : `the squared loadings of ${names.labels[excess]} add up to ${Number(dot(row, row).toPrecision(6))}. ` +
          "Write loadings whose squares add up to at most 1.",
    names.labels[excess],
  );
}

export const MOST_SECTORS = 100;

function sectorsFor({ family, where }: StatedFamily, { within, across }: Parameters, names: CopulaNames): number[] {
  if (across > within)
    throw copulaError(
      where,
      `across is ${across}, which is above within, ${within}. Write an across of at most within.`,
    );
  const labels = names.sectors?.();
  if (!labels)
    throw copulaError(
      where,
      `${family.name} needs a portfolio with a Sector column. Add one, or choose another family.`,
    );
  const places = new Map<string, number>();
  for (const label of labels) if (!places.has(labelKey(label))) places.set(labelKey(label), places.size);
  if (places.size <= MOST_SECTORS) return labels.map((label) => places.get(labelKey(label))!);
  throw copulaError(
    where,
    `found ${withCommas(places.size)} sectors, and the limit is ${MOST_SECTORS}. Join the smallest.`,
  );
}

/** The matrix, loadings, states or sectors, in the order of the names. */
function structureFor(stated: StatedFamily, parameters: Parameters, names: CopulaNames): Partial<Copula> | undefined {
  const { family, matrix, loadings, states } = stated;
  if (family.structure === "sectors") return { sectors: sectorsFor(stated, parameters, names) };
  if (family.structure === "states") {
    if (!states) throw copulaError(stated.where, `${family.name} needs its states. Give a table Weight, Mean, Sigma.`);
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

/** Any copula but a table of base correlations, which is none. */
export function asFamily(stated: StatedCopula): StatedFamily {
  if (stated.kind === "family") return stated;
  throw copulaError(
    "copula",
    "a table Detach, Correlation is base correlation, which serves the CDO functions only, to price " +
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
    ? { ...stated.parameters, ...ownParameters(family, Object.entries(extra), stated.where) }
    : stated.parameters;
  for (const { key, problemAmong } of family.parameters) {
    const problem = problemAmong?.(parameters[key], names.labels.length);
    if (problem) throw copulaError(stated.where, problem);
  }
  const copula = { family: family.name, parameters, survival, ...structureFor(stated, parameters, names) };
  const byLabel = isMatchedByLabel((stated.matrix ?? stated.loadings ?? stated.states)?.labels, names);
  note(written, MATCHED_COPULA, { copula, labels: names.labels, byLabel, varied: extra ? Object.keys(extra) : [] });
  return copula;
}

/**
 * The copula of these names, complete. `extra` supplies or overrides parameters, `tau` among them;
 * a `rho` given in this way takes the place of a matrix or loadings.
 */
export function copulaFor(stated: StatedCopula, names: CopulaNames, extra?: Parameters): Copula {
  const copula = partialCopulaFor(stated, names, extra);
  const { family, where } = asFamily(stated);
  const [missing] = missingKeys(family, copula.parameters, Boolean(copula.matrix ?? copula.loadings));
  if (!missing) return copula;
  const byLoadings = missing === "rho" && family.structure === "correlation" && !names.argument;
  const other = byLoadings ? ", or give the portfolio a Loading column" : "";
  throw copulaError(where, `${family.name} needs ${missing}. Write it as in ${exampleOf(family)}${other}.`);
}
