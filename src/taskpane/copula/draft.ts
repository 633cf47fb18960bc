import type { Range, Spill } from "../../cells/cell";
import { readStatedCopula } from "../../cells/copula/read";
import { copulaList } from "../../cells/copula/write";
import type { Copula } from "../../engine/copulas/copula";
import { familyOf } from "../../engine/copulas/families";
import { GAUSSIAN } from "../../engine/copulas/families/gaussian";
import type { Family } from "../../engine/copulas/family";
import { DeskError } from "../../engine/errors";
import { dot } from "../../engine/math/matrix";

/** The copula that the pane shows, until it is written to cells. */
export interface Draft extends Copula {
  /** Of the rows of its matrix, loadings or states. */
  readonly labels?: readonly string[];
}

export function roundParameter(value: number): number {
  return Number(value.toPrecision(3));
}

export function typicalDraft(family: Family): Draft {
  const required = family.parameters.filter(({ optional }) => !optional);
  const parameters = Object.fromEntries(required.map(({ key, typical }) => [key, typical]));
  return { family: family.name, parameters, survival: false };
}

/** Any written form of a copula but base correlation. */
export function readDraft(range: Range): Draft {
  const stated = readStatedCopula(range);
  if (stated.kind !== "family") throw new DeskError("This is a base correlation curve. Edit it in its cells.");
  const { family, parameters, survival, matrix, loadings, states } = stated;
  const structure = { matrix: matrix?.entries, loadings: loadings?.entries, states: states?.entries };
  return { family: family.name, parameters, survival, ...structure, labels: (matrix ?? loadings ?? states)?.labels };
}

/** Without `tau`, which would contradict a parameter that is later changed in its cell. */
export function listOf(draft: Draft): Spill {
  return copulaList(draft, { labels: draft.labels }).map((row, index, rows) =>
    index === rows.findIndex(([key]) => key === "tau") ? row.map((cell, column) => (column === 0 ? cell : "")) : row,
  );
}

/** The copula of the first two names. */
export function firstPair(draft: Draft): Draft {
  const { family, parameters, survival, matrix, loadings, states, labels } = draft;
  if (familyOf(family).structure === "sectors")
    return {
      family: GAUSSIAN.name,
      parameters: { rho: parameters.within },
      survival,
      labels: ["A name", "Another of its sector"],
    };
  const rho = matrix?.[0][1] ?? (loadings?.[1] && dot(loadings[0], loadings[1]));
  const pair = { family, survival, states: states?.slice(0, 2), labels: labels?.slice(0, 2) };
  return { ...pair, parameters: rho === undefined ? parameters : { ...parameters, rho } };
}

/** As strong a dependence in another family, so that only the shape changes. */
export function inFamily(draft: Draft, family: Family): Draft {
  const fresh = typicalDraft(family);
  const { matrix, loadings, labels } = draft;
  if (family.structure === "correlation" && (matrix ?? loadings)) {
    const parameters = Object.fromEntries(Object.entries(fresh.parameters).filter(([key]) => key !== "rho"));
    return { ...fresh, parameters, matrix, loadings, labels };
  }
  const [from, to] = [familyOf(draft.family).kendall, family.kendall];
  const before = from && firstPair(draft).parameters[from.key];
  if (!from || !to || before === undefined) return fresh;
  const tau = from.tau(before);
  if (!(tau > 0 && tau < 0.99)) return fresh;
  return { ...fresh, parameters: { ...fresh.parameters, [to.key]: roundParameter(to.parameter(tau)) } };
}
