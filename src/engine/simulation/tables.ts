// The distributions of a path, in the forms that the kernels and the hot loops read.
import { lazily } from "../copulas/factor-form";
import type { Law } from "../copulas/latent-form";
import { type Tabulable, tabulateLink } from "../kernels/link-table";
import { CubicTable } from "../math/cubic-table";
import { normalQuantile } from "../math/special";

/** No 32-bit uniform is nearer to 0 or 1. */
export const LEAST_TABULATED = 2 ** -33;

/** The polynomials that the kernel `normalScores` reads. A heavy-tailed link's pieces go by octaves of y + 1. */
export const normalScoreTable = lazily((): Float64Array => {
  const value = (y: number): number => normalQuantile((y + 1) * LEAST_TABULATED);
  const { lowest, highest, coefficients } = tabulateLink({ low: 0, high: 2 ** 32 - 1, heavyTailed: true, value });
  const terms = coefficients.length / 2 / (highest - lowest + 1);
  return coefficients.slice(-lowest * terms, coefficients.length / 2);
});

const links = new WeakMap<Law, Tabulable>();

export function linkOf(noise: Law): Tabulable {
  if (!links.has(noise)) {
    const [low, high] = [noise.quantile(1e-18), noise.quantile(1 - Number.EPSILON / 2)];
    links.set(noise, { low, high, heavyTailed: high - low > 60, value: noise.cdf });
  }
  return links.get(noise)!;
}

/** A table covers all but this share of the riskiest name's defaults. */
const LEFT_OUT = 1 / 500;

/** The accumulated hazard −log(1 − F(x)) at which a latent value x defaults. */
export function hazardTable(margin: Law, highestProbability: number): CubicTable {
  const hazardAt = (latent: number): number => -Math.log1p(-margin.cdf(latent));
  return new CubicTable(hazardAt, margin.quantile(LEFT_OUT * highestProbability), margin.quantile(highestProbability));
}
