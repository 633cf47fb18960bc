import { type Copula, selectNames } from "../copulas/copula";
import { SMALLEST_TAIL } from "../copulas/density-points";
import type { Factors } from "../copulas/factor-form";
import { familyOf } from "../copulas/families";
import { DeskError } from "../errors";
import { expectation } from "../loss/expectation";
import type { Integrand } from "../loss/integrand";
import { logAdd } from "../math/logarithms";
import { correlationOfLoadings, matrixOf, type Rows } from "../math/matrix";
import { student } from "../math/student";
import { NORMAL } from "../math/symmetric";
import { type Steps, within } from "../steps";
import { genzProbability, type Probability, type Sampling } from "./cdf-genz";
import { plackettProbability } from "./cdf-plackett";

export interface CdfRequest extends Sampling {
  readonly copula: Copula;
  /** Each has a coordinate from 0 to 1 for every name. */
  readonly points: readonly (readonly number[])[];
}

/** Up to this many names, Plackett's one integral beats an average over the factors. */
const FEW_NAMES = 3;
/** Every two names more nest another integral, and take some 300 times as long. */
export const MOST_PLACKETT_NAMES = 5;
/** Relative to the smallest coordinate. */
const AIM = 1e-10;
const PROMISED_ERROR = 1e-8;
/** A matrix this close to one factor's correlations is taken for them. */
const ROUNDING = 1e-12;

/** That all names default, given the factors. */
function allDefault(names: number): Integrand {
  return {
    size: 1,
    bound: 1,
    nodeCost: 60 * names,
    differentiates: false,
    sum({ link, terms }, { points, weights, checks }) {
      let [value, check] = [0, 0];
      points.forEach((x, node) => {
        let product = 1;
        for (let name = 0; name < names && product > SMALLEST_TAIL; name++) {
          let own = 0;
          for (const { share, offsets, slopes } of terms) own += share * link.value(offsets[name] + slopes[name] * x);
          product *= own;
        }
        value += weights[node] * product;
        check += checks[node] * product;
      });
      return { values: [value], checks: [check], errors: [0] };
    },
  };
}

function* overFactors(factors: Factors, point: readonly number[]): Steps<number> {
  const { values, errors } = yield* expectation(factors, allDefault(point.length), AIM * Math.min(...point));
  if (errors[0] <= PROMISED_ERROR) return values[0];
  throw new DeskError("copula: its distribution cannot be found to 1e-8. Write weaker dependence.", "no-solution");
}

export function correlationsOf({ matrix, loadings, parameters }: Copula, names: number): Rows {
  return (
    matrix ?? (loadings ? correlationOfLoadings(loadings) : matrixOf(names, (i, j) => (i === j ? 1 : parameters.rho)))
  );
}

/** The same copula by its loadings, where its matrix is that of one factor: then aᵢ² = ρᵢⱼ ρᵢₖ / ρⱼₖ. */
export function byOneFactor(copula: Copula): Copula {
  const { matrix, ...rest } = copula;
  if (!matrix || matrix.length <= FEW_NAMES) return copula;
  const first = Math.sqrt((matrix[0][1] * matrix[0][2]) / matrix[1][2]);
  const loadings = matrix[0].map((rho, i) => (i === 0 ? first : rho / first));
  const fits = (rho: number, i: number, j: number): boolean =>
    i === j ? Math.abs(loadings[i]) <= 1 : Math.abs(rho - loadings[i] * loadings[j]) <= ROUNDING;
  const isOneFactor = matrix.every((row, i) => row.every((rho, j) => fits(rho, i, j)));
  return isOneFactor ? { ...rest, loadings: loadings.map((loading) => [loading]) } : copula;
}

/** For two or more names, and a point inside the cube. */
function* probabilityInside(copula: Copula, point: readonly number[], sampling: Sampling): Steps<Probability> {
  const exact = (value: number): Probability => ({ value, error: 0 });
  const [family, names] = [familyOf(copula.family), point.length];
  const generator = family.generator?.(copula.parameters);
  // Frank's negative dependence, which has no frailty, is its own survival copula.
  if (generator && (!copula.survival || copula.parameters.theta < 0)) {
    return exact(generator.value(point.reduce((total, u) => logAdd(total, generator.logInverse(u)), -Infinity)));
  }
  const isElliptical = family.structure === "correlation";
  const form = isElliptical && names <= FEW_NAMES ? undefined : family.factorForm(copula, names);
  if (form) return exact(yield* overFactors(form(point), point));
  if (!isElliptical) return exact(point.reduce((product, u) => product * u));

  const { nu = Infinity } = copula.parameters;
  const limits = point.map((u) => (nu === Infinity ? NORMAL : student(nu)).quantile(u));
  const matrix = correlationsOf(copula, names);
  if (names <= MOST_PLACKETT_NAMES) return exact(plackettProbability(limits, matrix, nu));
  return yield* genzProbability(limits, matrix, nu, sampling);
}

function* probabilityAt(copula: Copula, point: readonly number[], sampling: Sampling): Steps<Probability> {
  const binding = [...point.keys()].filter((name) => point[name] < 1);
  const highest = Math.min(...point);
  if (binding.length < 2 || highest < SMALLEST_TAIL) return { value: highest, error: 0 };
  const { value, error } = yield* probabilityInside(
    binding.length < point.length ? selectNames(copula, binding) : copula,
    binding.map((name) => point[name]),
    sampling,
  );
  // Rounding may not take a value past Fréchet's bounds.
  const lowest = point.reduce((left, u) => left - (1 - u), 1);
  return { value: Math.min(Math.max(value, lowest, 0), highest), error };
}

/** C(u) at each point: in closed form or by quadrature, to 1e-8, or simulated where a large matrix leaves no other way. */
export function* cumulativeProbabilities(request: CdfRequest): Steps<Probability[]> {
  const { points } = request;
  const copula = byOneFactor(request.copula);
  const probabilities: Probability[] = [];
  for (const [k, point] of points.entries()) {
    probabilities.push(
      yield* within(probabilityAt(copula, point, request), k / points.length, (k + 1) / points.length),
    );
    yield (k + 1) / points.length;
  }
  return probabilities;
}
