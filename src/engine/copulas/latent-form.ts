import { NORMAL } from "../math/distributions/symmetric";

/** A continuous distribution. Both functions keep their digits in the lower tail, where the defaults are. */
export interface Law {
  cdf(x: number): number;
  quantile(p: number): number;
}

export interface Noise extends Law {
  density(x: number): number;
}

/** One number for each path, which multiplies all its names' latent variables, or is added to or taken from them. */
export interface CommonMove {
  readonly kind: "stretch" | "add" | "subtract";
  /** `scores` has a row for each own score, as long as `amounts`. */
  write(scores: Float64Array, amounts: Float64Array): void;
}

/**
 * How a copula is drawn. A path's common scores, which are independent standard normals, give each name a centre
 * and a scale. Its latent variable is centre + scale × a noise of its own, and its uniform is the margin's cdf there.
 */
export interface LatentForm {
  /** How many scores `adjust` reads. They come first. */
  readonly ownScores: number;
  /** A column for each further score: what it adds to each name's centre. */
  readonly loadings: readonly Float64Array[];
  /** Each name's scale before `adjust`. All are 0 where the scores alone decide. */
  readonly scales: Float64Array;
  adjust?(scores: Float64Array, centres: Float64Array, scales: Float64Array): void;
  /** Where this is all that `adjust` does, many paths can be moved a row at a time. */
  readonly commonMove?: CommonMove;
  readonly noise: Noise;
  /** One for each name. */
  readonly margins: readonly Law[];
}

/** Names that have nothing but a noise and a margin in common, until `adjust` or `loadings` are added. */
export function separateNames(names: number, noise: Noise = NORMAL, margin: Law = noise): LatentForm {
  const scales = new Float64Array(names).fill(1);
  return { ownScores: 0, loadings: [], scales, noise, margins: new Array<Law>(names).fill(margin) };
}

export function scoreCount({ ownScores, loadings }: LatentForm): number {
  return ownScores + loadings.length;
}

/** Writes every name's centre and scale for one path's scores. */
export function locateNames(form: LatentForm, scores: Float64Array, centres: Float64Array, scales: Float64Array): void {
  const { ownScores, loadings } = form;
  // For a few names, a loop beats the calls to fill and set.
  for (let i = 0; i < centres.length; i++) {
    centres[i] = 0;
    scales[i] = form.scales[i];
  }
  let k = 0;
  // Four columns at a time spare memory traffic.
  for (; k + 3 < loadings.length; k += 4) {
    const [a, b, c, d] = [loadings[k], loadings[k + 1], loadings[k + 2], loadings[k + 3]];
    const at = ownScores + k;
    const [w, x, y, z] = [scores[at], scores[at + 1], scores[at + 2], scores[at + 3]];
    for (let i = 0; i < centres.length; i++) centres[i] += a[i] * w + b[i] * x + c[i] * y + d[i] * z;
  }
  for (; k < loadings.length; k++) {
    const column = loadings[k];
    const score = scores[ownScores + k];
    for (let i = 0; i < centres.length; i++) centres[i] += column[i] * score;
  }
  form.adjust?.(scores, centres, scales);
}
