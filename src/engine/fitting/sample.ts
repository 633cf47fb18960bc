import { type CubePoints, pointsOfLevels, pointsOfUniforms, valuesAt } from "../copulas/points";
import type { Matrix } from "../math/matrix";
import type { Steps } from "../steps";
import { associationMatrix } from "./association";
import { doubledRanks } from "./ranks";
import { badData } from "./refusals";
import type { Observations } from "./request";

/** What the estimators work on. The matrices are computed once, for all the families that ask. */
export interface FitSample {
  readonly labels: readonly string[];
  readonly points: CubePoints;
  kendall(): Steps<Matrix>;
  /** The correlations of the normal scores. */
  scoreCorrelations(): Steps<Matrix>;
}

function once<Result>(compute: () => Steps<Result>): () => Steps<Result> {
  let result: Result | undefined;
  return function* () {
    return (result ??= yield* compute());
  };
}

export function sampleOf(labels: readonly string[], points: CubePoints): FitSample {
  const scores = (): Float64Array[] => points.columns.map((column) => valuesAt(column, points.scores));
  return {
    labels,
    points,
    kendall: once(() => associationMatrix(scores(), "kendall")),
    scoreCorrelations: once(() => associationMatrix(scores(), "pearson")),
  };
}

/** A copy of a series, or its mirror image, has an infinite likelihood under every family. */
function refuseDegenerate(labels: readonly string[], ranks: readonly Int32Array[]): void {
  ranks.forEach((own, i) => {
    if (own.every((rank) => rank === own[0])) throw badData(`${labels[i]} never moves. Remove it.`, labels[i]);
    for (let j = 0; j < i; j++) {
      const isCopy = own.every((rank, row) => rank === ranks[j][row]);
      if (!isCopy && !own.every((rank, row) => rank + ranks[j][row] === 2 * (own.length + 1))) continue;
      throw badData(
        `${labels[j]} and ${labels[i]} are ${isCopy ? "duplicates" : "mirror images"}: ` +
          "the rank of one gives the rank of the other in every row. Remove one of them.",
        labels[i],
      );
    }
  });
}

/** The pseudo-observations rank / (n + 1), with one level for each rank that occurs, or uniforms as they are. */
export function* observedPoints({ labels, series, uniform }: Observations): Steps<CubePoints> {
  const ranks: Int32Array[] = [];
  for (const values of series) {
    ranks.push(doubledRanks(values));
    yield;
  }
  refuseDegenerate(labels, ranks);
  if (uniform) return pointsOfUniforms(series);

  const span = 2 * (series[0].length + 1);
  const levelOf = new Int32Array(span).fill(-1);
  const levels: number[] = [];
  for (const column of ranks) {
    for (let row = 0; row < column.length; row++) {
      if (levelOf[column[row]] < 0) levelOf[column[row]] = levels.push(column[row] / span) - 1;
      column[row] = levelOf[column[row]];
    }
  }
  return pointsOfLevels(Float64Array.from(levels), ranks);
}
