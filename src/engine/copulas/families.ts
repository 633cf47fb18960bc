import type { Copula } from "./copula";
import { CLAYTON } from "./families/clayton";
import { COMONOTONE } from "./families/comonotone";
import { DOUBLE_T } from "./families/double-t";
import { FRANK } from "./families/frank";
import { GAUSSIAN } from "./families/gaussian";
import { GUMBEL } from "./families/gumbel";
import { INDEPENDENT } from "./families/independent";
import { MIXTURE } from "./families/mixture";
import { SECTOR } from "./families/sector";
import { STOCHASTIC } from "./families/stochastic";
import { STUDENT } from "./families/student";
import type { Family } from "./family";
import type { JointLaw } from "./joint-law";

export const FAMILIES: readonly Family[] = [
  GAUSSIAN,
  STUDENT,
  CLAYTON,
  GUMBEL,
  FRANK,
  DOUBLE_T,
  STOCHASTIC,
  MIXTURE,
  SECTOR,
  INDEPENDENT,
  COMONOTONE,
];

/** The family with this `name`. Aliases and misspellings are the readers' job. */
export function familyOf(name: string): Family {
  const family = FAMILIES.find((candidate) => candidate.name === name);
  if (!family) throw new RangeError(`There is no family ${name}.`);
  return family;
}

export function jointLawOf(copula: Copula, names: number): JointLaw {
  return familyOf(copula.family).jointLaw(copula, names);
}
