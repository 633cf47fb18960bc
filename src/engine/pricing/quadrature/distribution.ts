import type { PricingContext } from "../../context";
import type { Copula } from "../../copulas/copula";
import { Refusal } from "../../errors";
import { expectation } from "../../loss/expectation";
import type { Lattice } from "../../loss/lattice";
import { type Masses, type Payoffs, type QuadratureMethod, latticeIntegrand } from "../../loss/payoffs";
import { cappedPayoffs } from "../../loss/strikes";
import type { Steps } from "../../steps";
import { PROBABILITY_TOLERANCE } from "../accuracy";
import {
  type AttainableValue,
  type Distribution,
  type HorizonRequest,
  type HorizonTotal,
  attainableValues,
  horizonTotal,
} from "../distribution";
import { factorFormOf, probabilitiesAt } from "../live-names";
import { distributionOfSum } from "../loans/loan-distribution";
import { joiningOf, needsTransforms, refuseRecoveryLevels } from "../loans/loan-total";
import { type Model, type Skew, copulaAt } from "../model";
import { nameAmounts, rowProbabilities } from "../outcomes";

/** Under base correlation every loss is a computation of its own. */
const MOST_BASE_LOSSES = 2500;

/** The running totals are checked too, since users read them and small errors could add up in them. */
function massPayoffs(outcomes: readonly AttainableValue[]): Payoffs {
  return {
    size: 2 * outcomes.length,
    bound: 1,
    values({ of, start }: Masses) {
      const masses = outcomes.map(({ states }) => states.reduce((sum, state) => sum + of[start + state], 0));
      let total = 0;
      return masses.concat(masses.map((mass) => (total += mass)));
    },
  };
}

type Average = (copula: Copula, lattice: Lattice, payoffs: Payoffs, tolerance: number) => Steps<number[]>;

/** The probabilities that price every base tranche at its own correlation. Some may be negative. */
function* impliedProbabilities(
  skew: Skew,
  lattice: Lattice,
  outcomes: readonly AttainableValue[],
  settled: number,
  average: Average,
): Steps<number[]> {
  if (outcomes.length > MOST_BASE_LOSSES) {
    throw new Refusal({
      argument: "copula",
      problem:
        `base correlation gives a loss distribution for up to ${MOST_BASE_LOSSES} possible losses, and this ` +
        `portfolio has ${outcomes.length}. Round its notionals and recoveries, or write one correlation.`,
    });
  }
  const gaps = outcomes.slice(1).map(({ value }, k) => value - outcomes[k].value);
  const tolerance = (PROBABILITY_TOLERANCE * Math.min(...gaps)) / 4;
  const means = [0];
  for (const { value } of outcomes.slice(1)) {
    const cut = lattice.tally ? lattice : { ...lattice, states: Math.round(value / lattice.unit) };
    const payoffs = cappedPayoffs(cut, [{ output: 0, strike: value, coefficient: 1 }], 1, undefined);
    means.push(...(yield* average(copulaAt(skew, settled + value), cut, payoffs, tolerance)));
    yield means.length / outcomes.length;
  }
  const atLeast = [1, ...gaps.map((gap, k) => (means[k + 1] - means[k]) / gap), 0];
  return outcomes.map((_, k) => atLeast[k] - atLeast[k + 1]);
}

function* loanDistribution(
  { rows, settled, maturity, resolved, amount }: HorizonTotal,
  model: Model,
): Steps<Distribution> {
  refuseRecoveryLevels(resolved);
  if (model.kind === "skew")
    throw new Refusal({
      argument: "copula",
      problem: "a skew gives no distribution for a pool with counts or so many rows. Write one correlation.",
    });
  const counts = rows.positions.map((place) => resolved.obligors[place].count ?? 1);
  const summands = { amounts: nameAmounts(rows, amount).map((own, i) => own / counts[i]), counts };
  const found = yield* distributionOfSum({
    joining: joiningOf(model.copula, rows.positions),
    probabilities: probabilitiesAt(rows.names, maturity),
    summands,
  });
  return { ...found, values: found.values.map((value) => settled + value) };
}

export function* distributionByQuadrature(
  request: HorizonRequest & { readonly method: QuadratureMethod },
  context: PricingContext,
): Steps<Distribution> {
  const { model, method } = request;
  const total = horizonTotal(request, context);
  const { rows, settled, maturity } = total;
  if (rows.names.length === 0) return { values: [settled], probabilities: [1] };

  if (needsTransforms(total.resolved.obligors, model)) return yield* loanDistribution(total, model);
  const chances = rowProbabilities(rows, probabilitiesAt(rows.names, maturity));
  const average: Average = function* (copula, lattice, payoffs, tolerance) {
    const factors = factorFormOf(copula, rows.owners)(chances);
    const integrand = latticeIntegrand(lattice, payoffs, method);
    for (const aim of [tolerance / 2, tolerance / 100]) {
      const { values, errors } = yield* expectation(factors, integrand, aim);
      if (errors.every((error) => error <= Math.max(tolerance, 1e-12))) return values;
    }
    throw new Refusal({
      kind: "no-solution",
      problem: "The probabilities cannot be found to 1e-8.",
      remedies: ["simulate"],
    });
  };
  const lattice = total.lattice();
  const outcomes = attainableValues(lattice);
  const found =
    model.kind === "skew"
      ? yield* impliedProbabilities(model, lattice, outcomes, settled, average)
      : yield* average(model.copula, lattice, massPayoffs(outcomes), PROBABILITY_TOLERANCE);
  return {
    values: outcomes.map(({ value }) => settled + value),
    probabilities: outcomes.map((_, k) => (found[k] < 0 && found[k] > -PROBABILITY_TOLERANCE ? 0 : found[k])),
  };
}
