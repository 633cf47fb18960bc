import { student } from "../../math/distributions/student";
import type { Symmetric } from "../../math/distributions/symmetric";
import { deviationOf, dot, matrixOf, type ReadonlyMatrix, semidefiniteCholesky } from "../../math/matrix";
import { finish } from "../../steps";
import { type ConditionalLaws, impossibleValues, scoreOf } from "../conditional-laws";
import type { Correlations } from "../copula";
import { type EllipticalLaw, noDensity } from "../joint-law";
import { latentOf } from "./density";

/** How far a given latent value may lie from the one that the earlier names determine. */
const AGREEMENT = 1e-5;

/** A Cholesky factor L, perhaps singular, that takes uncorrelated z to the latent x = L z. */
interface SequentialRoot {
  readonly diagonal: readonly number[];
  /** The size of a state, which starts at zero and sums up the z so far. */
  readonly stateSize: number;
  /** Σ L[name][j] z[j] over the earlier j. */
  mean(name: number, state: Float64Array): number;
  record(name: number, z: number, state: Float64Array): void;
}

function fullRoot(matrix: ReadonlyMatrix): SequentialRoot {
  const lower = finish(semidefiniteCholesky(matrix));
  return {
    diagonal: lower.map((row, i) => row[i]),
    stateSize: matrix.length,
    mean: (name, state) => dot(lower[name], state, name),
    record: (name, z, state) => void (state[name] = z),
  };
}

/**
 * For correlations `variance` × aᵢ · aⱼ, in linear time: Kalman's filter, whose state is the mean of the factors.
 * The algebra also holds for a negative `variance`.
 */
function factorRoot(loadings: ReadonlyMatrix, variance: number): SequentialRoot {
  const stateSize = loadings[0].length;
  const covariance = matrixOf(stateSize, (i, j) => (i === j ? variance : 0));
  const diagonal: number[] = [];
  const gains = loadings.map((own) => {
    const shared = covariance.map((row) => dot(row, own));
    const deviation = deviationOf(dot(shared, own) + 1 - variance * dot(own, own));
    const gain = shared.map((value) => deviation && value / deviation);
    covariance.forEach((row, i) => row.forEach((_, j) => (row[j] -= gain[i] * gain[j])));
    diagonal.push(deviation);
    return gain;
  });
  return {
    diagonal,
    stateSize,
    mean: (name, state) => dot(loadings[name], state),
    record(name, z, state) {
      for (let k = 0; k < stateSize; k++) state[k] += gains[name][k] * z;
    },
  };
}

function rootOf({ matrix, loadings, parameters }: Correlations, names: number): SequentialRoot {
  if (matrix) return fullRoot(matrix);
  return loadings ? factorRoot(loadings, 1) : factorRoot(new Array<number[]>(names).fill([1]), parameters.rho);
}

/**
 * Gaussian and t copulas. Given d uncorrelated coordinates whose squares add up to q, the next is t with ν + d degrees
 * of freedom and the scale √((ν + q) / (ν + d)). Deuß's Theorem 2.16 misprints this.
 */
export function ellipticalLaws({ nu, correlations }: EllipticalLaw, names: number): ConditionalLaws {
  const { diagonal, stateSize, mean, record } = rootOf(correlations, names);
  const laws: Symmetric[] = [];
  const lawAfter = (known: number): Symmetric => (laws[known] ??= student(nu + known));
  const scaleAfter = (known: number, squares: number): number =>
    nu === Infinity ? 1 : Math.sqrt((nu + squares) / (nu + known));

  return {
    *scores(points) {
      if (diagonal.includes(0)) throw noDensity();
      const { columns } = latentOf(points, nu);
      const state = new Float64Array(stateSize);
      for (let row = 0; row < columns[0].length; row++) {
        state.fill(0);
        for (let name = 0, squares = 0; name < names; name++) {
          const z = (columns[name][row] - mean(name, state)) / diagonal[name];
          const tail = nu === Infinity ? 0 : lawAfter(name).cdf(-Math.abs(z) / scaleAfter(name, squares));
          columns[name][row] = nu === Infinity ? z : -Math.sign(z) * scoreOf(tail, 1);
          record(name, z, state);
          squares += z * z;
        }
        if (row % 64 === 63) yield row / columns[0].length;
      }
      return [...columns];
    },

    given(first) {
      const start = new Float64Array(stateSize);
      let [knownAtStart, squaresAtStart] = [0, 0];
      first.forEach((u, name) => {
        const surprise = lawAfter(0).quantile(u) - mean(name, start);
        if (diagonal[name] === 0) {
          if (Math.abs(surprise) > AGREEMENT * Math.max(1, Math.abs(mean(name, start)))) throw impossibleValues();
          return;
        }
        record(name, surprise / diagonal[name], start);
        squaresAtStart += (surprise / diagonal[name]) ** 2;
        knownAtStart++;
      });
      const state = new Float64Array(stateSize);
      return (random, out) => {
        state.set(start);
        for (let name = first.length, known = knownAtStart, squares = squaresAtStart; name < names; name++) {
          const z = scaleAfter(known, squares) * lawAfter(known).quantile(random());
          out[name] = lawAfter(0).cdf(mean(name, state) + diagonal[name] * z);
          record(name, z, state);
          squares += z * z;
          known++;
        }
      };
    },
  };
}
