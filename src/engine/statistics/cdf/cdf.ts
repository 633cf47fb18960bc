import { type Copula, correlationsOf, selectNames } from "../../copulas/copula";
import type { Factors } from "../../copulas/factor-form";
import { familyOf, jointLawOf } from "../../copulas/families";
import { asElliptical } from "../../copulas/joint-law";
import { SMALLEST_TAIL } from "../../copulas/points";
import { Refusal } from "../../errors";
import { expectation } from "../../loss/expectation";
import type { Integrand } from "../../loss/integrand";
import { student } from "../../math/distributions/student";
import { mean } from "../../math/lists";
import { logAdd } from "../../math/logarithms";
import { type Steps, within } from "../../steps";
import { genzEstimates, type OrthantSampling } from "./genz";
import { tightestFirst } from "./orthant";
import { MOST_PLACKETT_NAMES, plackettProbability } from "./plackett";

/** A probability and its standard error, which is 0 where nothing was simulated. */
export interface Probability {
  readonly value: number;
  readonly error: number;
}

export interface CdfRequest extends OrthantSampling {
  readonly copula: Copula;
  /** Each has a coordinate from 0 to 1 for every name. */
  readonly points: readonly (readonly number[])[];
}

/** Up to this many names, Plackett's one integral beats an average over the factors. */
const FEW_NAMES = 3;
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
  const problem = "its distribution cannot be found to 1e-8. Choose weaker dependence.";
  throw new Refusal({ kind: "no-solution", argument: "copula", problem });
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
function* probabilityInside(copula: Copula, point: readonly number[], sampling: OrthantSampling): Steps<Probability> {
  const exact = (value: number): Probability => ({ value, error: 0 });
  const names = point.length;
  const law = jointLawOf(copula, names);
  if (law.kind === "archimedean" && (!copula.survival || law.generator.isRadiallySymmetric)) {
    const { value, logInverse } = law.generator;
    return exact(value(point.reduce((total, u) => logAdd(total, logInverse(u)), -Infinity)));
  }
  const form =
    law.kind === "elliptical" && names <= FEW_NAMES ? undefined : familyOf(copula.family).factorForm(copula, names);
  if (form) return exact(yield* overFactors(form(point), point));

  const { nu, correlations } = asElliptical(law);
  const limits = point.map((u) => student(nu).quantile(u));
  const orthant = { limits, matrix: correlationsOf(correlations, names), nu };
  if (names <= MOST_PLACKETT_NAMES) return exact(plackettProbability(orthant));
  const estimates = yield* genzEstimates(yield* tightestFirst(orthant), sampling);
  const value = mean(estimates);
  return { value, error: Math.sqrt(mean(estimates.map((each) => (each - value) ** 2)) / (estimates.length - 1)) };
}

function* probabilityAt(copula: Copula, point: readonly number[], sampling: OrthantSampling): Steps<Probability> {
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
