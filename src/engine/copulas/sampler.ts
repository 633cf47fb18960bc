import type { RandomStream } from "../math/random";
import { NORMAL } from "../math/distributions/symmetric";
import type { Copula } from "./copula";
import { familyOf } from "./families";
import { type LatentForm, locateNames, scoreCount } from "./latent-form";

export function latentFormOf(copula: Copula, names: number): LatentForm {
  return familyOf(copula.family).latentForm(copula, names);
}

/** Fills `row` with one draw of a copula: a uniform strictly between 0 and 1 for each name. */
export type RowSampler = (random: RandomStream, row: Float64Array | number[]) => void;

/** Any copula in this many dimensions, which must agree with its matrix, loadings or states. Make it once. */
export function rowSampler(copula: Copula, names: number): RowSampler {
  const form = latentFormOf(copula, names);
  const { noise, margins } = form;
  const scores = new Float64Array(scoreCount(form));
  const [centres, scales] = [new Float64Array(names), new Float64Array(names)];
  return (random, row) => {
    for (let k = 0; k < scores.length; k++) scores[k] = random.normal();
    locateNames(form, scores, centres, scales);
    for (let i = 0; i < names; i++) {
      const own = scales[i] === 0 ? 0 : noise === NORMAL ? random.normal() : noise.quantile(random.uniform());
      const uniform = margins[i].cdf(centres[i] + scales[i] * own);
      row[i] = Math.min(Math.max(uniform, Number.MIN_VALUE), 1 - Number.EPSILON / 2);
    }
  };
}
