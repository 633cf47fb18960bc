import type { Copula } from "../copulas/copula";
import { Refusal } from "../errors";
import { fitCopula } from "../fitting/fit";
import type { FitRequest, Observations } from "../fitting/request";
import type { Steps } from "../steps";

/** A copula for a history: to be fitted, or already complete. */
export interface ModelRequest extends FitRequest {
  /** The model leaves nothing out, so it may be of any family. */
  readonly isComplete: boolean;
}

/** The rows from `start` up to but not including `end`. */
export interface HistoryWindow {
  readonly start: number;
  readonly end: number;
}

export function* settleCopula(request: ModelRequest): Steps<Copula> {
  return request.isComplete ? request.model! : (yield* fitCopula(request)).copula;
}

export function observationsIn({ labels, series, uniform }: Observations, { start, end }: HistoryWindow): Observations {
  return { labels, uniform, series: series.map((values) => values.slice(start, end)) };
}

/** Does the same work on each window in turn. A failure says on which. */
export function* eachWindow<Result>(
  observations: Observations,
  windows: readonly HistoryWindow[],
  work: (observations: Observations) => Steps<Result>,
): Steps<Result[]> {
  const results: Result[] = [];
  for (const window of windows) {
    try {
      results.push(yield* work(observationsIn(observations, window)));
    } catch (error) {
      if (!(error instanceof Refusal) || error.argument !== "data") throw error;
      const problem = `in observations ${window.start + 1} to ${window.end}, ${error.grounds.problem}`;
      throw new Refusal({ ...error.grounds, problem });
    }
  }
  return results;
}
