import { CubicTable } from "../../math/cubic-table";
import { logGammaOfScore } from "../../math/distributions/gamma";
import type { CommonMove } from "../latent-form";

/** √(ν / χ²) at a path's first score, which turns its normal latent variables into Student's. */
export function studentStretch(nu: number): CommonMove {
  const logChiSquare = logGammaOfScore(nu / 2);
  const stretches = new CubicTable((score) => Math.exp(-0.5 * logChiSquare(score)), -5, 5);
  return { kind: "stretch", write: (scores, amounts) => stretches.writeAll(scores, amounts) };
}
