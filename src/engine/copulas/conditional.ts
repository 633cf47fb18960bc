import type { Steps } from "../steps";
import { archimedeanLaws } from "./archimedean/conditional";
import type { ConditionalLaws, Draw } from "./conditional-laws";
import { type Copula, selectNames } from "./copula";
import { ellipticalLaws } from "./elliptical/conditional";
import { jointLawOf } from "./families";
import { gaussianLaw } from "./joint-law";
import { factorLaws, linearFactor, mixtureFactor } from "./one-factor/conditional";
import { type CubePoints, mirrored } from "./points";

export type { Draw } from "./conditional-laws";

const BELOW_ONE = 1 - Number.EPSILON / 2;

const inside = (u: number): number => Math.min(Math.max(u, 1e-300), BELOW_ONE);

function lawsOf(copula: Copula, names: number): ConditionalLaws {
  const law = jointLawOf(copula, names);
  switch (law.kind) {
    case "independent":
    case "comonotone":
      return ellipticalLaws(gaussianLaw(Number(law.kind === "comonotone")), names);
    case "elliptical":
      return ellipticalLaws(law, names);
    case "archimedean":
      return archimedeanLaws(law.generator, names);
    case "linear-factor":
      return factorLaws(linearFactor(law, names), names);
    case "mixture":
      return factorLaws(mixtureFactor(law.states), names);
  }
}

/**
 * Rosenblatt's (1952) transform, as normal scores: Φ⁻¹ of P(Uⱼ ≤ uⱼ | U₁ = u₁, …, Uⱼ₋₁ = uⱼ₋₁), a column for each j.
 * For points drawn from the copula they are independent standard normals.
 */
export function* rosenblattScores(copula: Copula, points: CubePoints): Steps<Float64Array[]> {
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
