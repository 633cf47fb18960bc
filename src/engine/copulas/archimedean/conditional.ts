import { logAdd } from "../../math/logarithms";
import { findRoot } from "../../math/roots";
import { type ConditionalLaws, scoreOf } from "../conditional-laws";
import { valuesAt } from "../points";
import { generatorLevels } from "./density";
import type { ArchimedeanGenerator } from "./generator";

/** Closer to 1 than this, a ratio of derivatives has too few digits left, and its first-order term takes over. */
const NEAR_ONE = 1e-7;

/** Where a falling function crosses 0, in a bracket that widens from `start`. */
function crossing(f: (x: number) => number, start: number): number {
  let [near, atNear] = [start, f(start)];
  for (let stride = atNear > 0 ? 2 : -2; ; stride *= 2) {
    const far = near + stride;
    const atFar = f(far);
    if (!(atFar * atNear > 0)) return findRoot(f, near, far, { atLow: atNear, atHigh: atFar, tolerance: 1e-12 });
    [near, atNear] = [far, atFar];
  }
}

/** Given d coordinates with Σ ψ⁻¹(uⱼ) = t, the next is below u with probability ψ⁽ᵈ⁾(t + ψ⁻¹(u)) / ψ⁽ᵈ⁾(t). */
export function archimedeanLaws(generator: ArchimedeanGenerator, names: number): ConditionalLaws {
  const derivatives: ((logArgument: number) => number)[] = [];
  const logDerivative = (order: number): ((logArgument: number) => number) =>
    (derivatives[order] ??= generator.logDerivative(order));

  return {
    *scores(points) {
      const { logInverses } = generatorLevels(generator, points);
      const logSums = valuesAt(points.columns[0], logInverses);
      const scores = [valuesAt(points.columns[0], points.scores)];
      for (let known = 1; known < names; known++) {
        const derivative = logDerivative(known);
        const column = valuesAt(points.columns[known], logInverses);
        for (let row = 0; row < column.length; row++) {
          const [before, own] = [logSums[row], column[row]];
          logSums[row] = logAdd(before, own);
          const atBefore = derivative(before);
          const logBelow = derivative(logSums[row]) - atBefore;
          const above =
            logBelow < -NEAR_ONE ? -Math.expm1(logBelow) : Math.exp(own + logDerivative(known + 1)(before) - atBefore);
          column[row] = scoreOf(Math.exp(logBelow), above);
        }
        scores.push(column);
        yield known / names;
      }
      return scores;
    },

    given(first) {
      const logSumAtStart = first.reduce((total, u) => logAdd(total, generator.logInverse(u)), -Infinity);
      return (random, out) => {
        for (let known = first.length, logSum = logSumAtStart; known < names; known++) {
          const p = random();
          let own = generator.logInverse(p);
          if (known > 0) {
            const derivative = logDerivative(known);
            const target = derivative(logSum) + Math.log(p);
            // Far out, the derivative underflows. Only its sign matters there.
            own = crossing((x) => Math.max(derivative(logAdd(logSum, x)) - target, -1e3), logSum);
          }
          out[known] = generator.value(own);
          logSum = logAdd(logSum, own);
        }
      };
    },
  };
}
