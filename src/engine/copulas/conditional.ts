import type { Steps } from "../steps";
import { archimedeanLaws } from "./conditional-archimedean";
import { ellipticalLaws } from "./conditional-elliptical";
import { factorLaws, hiddenFactorOf } from "./conditional-factor";
import type { ConditionalLaws, Draw } from "./conditional-laws";
import { type Copula, selectNames } from "./copula";
import { mirrored, type Points } from "./density-points";
import { familyOf } from "./families";

export type { Draw } from "./conditional-laws";

const BELOW_ONE = 1 - Number.EPSILON / 2;

const inside = (u: number): number => Math.min(Math.max(u, 1e-300), BELOW_ONE);

function lawsOf(copula: Copula, names: number): ConditionalLaws {
  const gaussian = (rho: number): ConditionalLaws =>
    ellipticalLaws({ family: "gaussian", parameters: { rho }, survival: false }, names);
  const family = familyOf(copula.family);
  const generator = family.generator?.(copula.parameters);
  if (generator) return archimedeanLaws(generator, names);
  if (family.structure === "correlation") return ellipticalLaws(copula, names);
  if (family.generator || family.name === "independent" || copula.parameters.rho === 0) return gaussian(0);
  if (family.name === "comonotone" || copula.parameters.rho === 1) return gaussian(1);
  return factorLaws(hiddenFactorOf(copula, names), names);
}

/**
 * Rosenblatt's (1952) transform, as normal scores: Φ⁻¹ of P(Uⱼ ≤ uⱼ | U₁ = u₁, …, Uⱼ₋₁ = uⱼ₋₁), a column for each j.
 * For points drawn from the copula they are independent standard normals.
 */
export function* rosenblattScores(copula: Copula, points: Points): Steps<Float64Array[]> {
  const laws = lawsOf(copula, points.columns.length);
  if (!copula.survival) return yield* laws.scores(points);
  return (yield* laws.scores(mirrored(points))).map((column) => column.map((score) => -score));
}

/**
 * Sampling given the uniforms of the names at the positions `fixed`. The costly set-up is done once, and serves any
 * `values`, which follow the order of `fixed`. A draw fills in every name, the fixed ones too, inside (0, 1).
 */
export function conditionalSampler(
  copula: Copula,
  names: number,
  fixed: readonly number[],
): (values: readonly number[]) => Draw {
  const order = [...new Set([...fixed, ...new Array(names).keys()])];
  const laws = lawsOf(selectNames(copula, order), names);
  const turned = (u: number): number => inside(copula.survival ? 1 - u : u);
  const ordered = new Float64Array(names);
  return (values) => {
    const draw = laws.given(values.map(turned));
    return (random, out) => {
      draw(random, ordered);
      for (let k = 0; k < names; k++) out[order[k]] = k < fixed.length ? values[k] : turned(ordered[k]);
    };
  };
}
