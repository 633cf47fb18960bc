import { type Copula, selectNames } from "../copulas/copula";
import type { FactorForm } from "../copulas/factor-form";
import { familyOf } from "../copulas/families";
import { Refusal } from "../errors";
import { zeros } from "../loss/integrand";
import { defaultProbability } from "../market/curve";
import type { Obligor } from "../market/obligor";

/** Nearer to 0 or 1 than this, a probability's threshold would be infinite. */
const EDGE = Number.EPSILON / 2;

/** The names that have not defaulted, and their places among all. */
export interface LiveNames {
  readonly names: readonly Obligor[];
  readonly positions: readonly number[];
}

export function liveNames(obligors: readonly Obligor[]): LiveNames {
  const positions: number[] = [];
  obligors.forEach(({ defaulted }, position) => defaulted || positions.push(position));
  return { names: positions.map((position) => obligors[position]), positions };
}

export function insideUnitInterval(probability: number): number {
  return Math.min(Math.max(probability, EDGE), 1 - EDGE);
}

export function probabilitiesAt(names: readonly Obligor[], time: number): number[] {
  const probabilities = zeros(names.length);
  for (let i = 0; i < names.length; i++)
    probabilities[i] = insideUnitInterval(defaultProbability(names[i].hazard, time));
  return probabilities;
}

/** Whether quadrature can price this copula on this many names. */
export function hasFactorForm(copula: Copula, names: number): boolean {
  return copula.sectors !== undefined || familyOf(copula.family).factorForm(copula, names) !== undefined;
}

/** The factor form of the names at these positions. */
export function factorFormOf(copula: Copula, positions: readonly number[]): FactorForm {
  const form = familyOf(copula.family).factorForm(selectNames(copula, positions), positions.length);
  if (form) return form;
  throw new Refusal({
    argument: "copula",
    problem:
      "quadrature needs a factor form of up to three factors (two for t), which a full matrix or negative dependence lacks.",
    remedies: ["simulate", "one-factor"],
  });
}
