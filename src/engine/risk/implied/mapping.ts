// Carries a skew from the index to a bespoke pool (Baheti and Morgan, 2007). Each point keeps its correlation.
import { PricingContext } from "../../context";
import { Refusal } from "../../errors";
import type { Underlying } from "../../market/underlying";
import { type Distribution, lossRange } from "../../pricing/distribution";
import { type SkewPoint, gaussianCopula, modelOfCopula } from "../../pricing/model";
import { distributionByQuadrature } from "../../pricing/quadrature/distribution";
import type { Steps } from "../../steps";

export interface MappingRequest {
  readonly bespoke: Underlying;
  readonly index: Underlying;
  readonly points: readonly SkewPoint[];
  /** By tranche loss proportion, or at the money. */
  readonly mapping: "tlp" | "atm";
}

const ROUNDING = 1e-11;

function cappedMean({ values, probabilities }: Distribution, cap: number): number {
  return values.reduce((mean, value, k) => mean + probabilities[k] * Math.min(value, cap), 0);
}

/** The cap at which the capped mean falls short of the mean by `excess`. That is linear between the values. */
function capLeaving({ values, probabilities }: Distribution, excess: number): number {
  for (let k = values.length - 1, above = 0, left = excess; k >= 0; k--) {
    above += probabilities[k];
    const gain = above * (values[k] - (values[k - 1] ?? 0));
    if (gain >= left && above > 0) return values[k] - left / above;
    left -= gain;
  }
  return 0;
}

/** The points that some loss of the bespoke pool can pass, ascending. */
export function* mapSkew(
  { bespoke, index, points, mapping }: MappingRequest,
  context: PricingContext,
): Steps<SkewPoint[]> {
  const [own, theirs] = [bespoke, index].map((underlying) => lossRange(underlying, context));
  const empty = [own, theirs].findIndex(({ mean }) => !(mean > 0));
  if (empty >= 0)
    throw new Refusal({
      kind: "no-solution",
      argument: ["portfolio", "index"][empty],
      problem: "it has no expected loss, so no skew can be mapped.",
    });
  const mapped: SkewPoint[] = [];
  for (const [done, { detachment, correlation }] of points.entries()) {
    let moved = (detachment * own.mean) / theirs.mean;
    if (mapping === "tlp") {
      if (detachment >= theirs.most - ROUNDING) continue;
      const request = { of: "loss", model: modelOfCopula(gaussianCopula(correlation)), method: "quadrature" } as const;
      const from = yield* distributionByQuadrature({ ...request, underlying: index }, context);
      const to = yield* distributionByQuadrature({ ...request, underlying: bespoke }, context);
      moved = capLeaving(to, (1 - cappedMean(from, detachment) / cappedMean(from, 1)) * cappedMean(to, 1));
    }
    if (moved < own.most - ROUNDING) mapped.push({ detachment: moved, correlation });
    yield (done + 1) / points.length;
  }
  return mapped
    .sort((a, b) => a.detachment - b.detachment)
    .filter((point, k) => point.detachment !== mapped[k - 1]?.detachment);
}
