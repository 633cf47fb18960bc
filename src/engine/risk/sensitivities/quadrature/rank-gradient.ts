import type { Copula } from "../../../copulas/copula";
import { Refusal } from "../../../errors";
import { type Expectation, zeros } from "../../../loss/integrand";
import { countLattice } from "../../../loss/lattice";
import { accumulatedRate, rateAt } from "../../../market/curve";
import type { Obligor } from "../../../market/obligor";
import { factorFormOf, probabilitiesAt } from "../../../pricing/live-names";
import { amountsByRecovery, nameAmounts } from "../../../pricing/outcomes";
import type { TimeShape } from "../../../pricing/quadrature/profile";
import { liveLayers, splitPayments } from "../../../pricing/quadrature/rank-profile";
import { timeShape } from "../../../pricing/quadrature/time-shape";
import type { OnDefault, Total } from "../../../products/payoff";
import type { Steps } from "../../../steps";
import { BLOCKS, type GradientNames, type GradientProfile, JUMP, RECOVERY, gradientAt } from "./gradient-profile";

/** Where names default in strict order, the payment leaps from one name's to another's as their curves meet. */
function checkOrderIsSteady({ knots, inStep }: TimeShape, maturity: number): void {
  const ends = [...knots.filter((knot) => knot < maturity), maturity];
  const ordered = inStep.toSorted((a, b) => accumulatedRate(a.hazard, ends[0]) - accumulatedRate(b.hazard, ends[0]));
  const isBelow = (low: Obligor, high: Obligor): boolean =>
    ends.every((time) => accumulatedRate(low.hazard, time) < accumulatedRate(high.hazard, time) * (1 - 1e-6));
  if (ordered.every((name, j) => j === 0 || isBelow(ordered[j - 1], name))) return;
  throw new Refusal({
    kind: "no-solution",
    argument: "copula",
    problem:
      "at perfect dependence, names that pay unequal amounts change places where their curves meet, and the " +
      "value has no steady derivative. Write a correlation below 1, such as 0.99.",
  });
}

/**
 * With H the chance that name i's default takes the layer, a change δ in its conditional probability changes the
 * protection by ∫ D [paymentᵢ d(δ H) + δ Σⱼ (paymentⱼ − paymentᵢ) ∂H/∂qⱼ dqⱼ]. The second part is how it moves the
 * others up the order, and is 0 where all pay alike.
 */
export function rankGradient(
  total: Total<OnDefault>,
  obligors: readonly Obligor[],
  live: GradientNames,
  copula: Copula,
): GradientProfile {
  const { names, positions } = live;
  const count = names.length;
  const [{ first, last, weight }] = liveLayers(total, obligors);
  const payments = nameAmounts(live, total.payment);
  const byRecovery = amountsByRecovery(live, total.payment);
  const { excesses } = splitPayments(payments);
  const lattice = countLattice(count, last - 1);
  const payoff = { values: Array.from({ length: last }, (_, k) => weight * (Math.max(k, first - 1) - last)) };
  const form = factorFormOf(copula, positions);
  const writtenDownAtOnce = first === 1 ? weight : 0;

  return {
    size: BLOCKS * count,
    atOnce: {
      paid: payments.map((payment) => payment * writtenDownAtOnce),
      writtenDown: payments.map(() => writtenDownAtOnce),
    },
    shape(horizon) {
      const shape = timeShape(names, [form], horizon);
      if (excesses) checkOrderIsSteady(shape, horizon);
      return shape;
    },
    hasFlows: true,
    triggered: "writtenDown",
    *sample({ time, inside, jacobian }, tolerance) {
      const probabilities = probabilitiesAt(names, time);
      const factors = form(probabilities);
      const gradient = (speeds?: number[]): Steps<Expectation> =>
        gradientAt(
          time,
          live,
          factors,
          { lattice, payoff, probabilities, cumulative: [1], jumpRow: 0, speeds },
          tolerance,
        );
      const { values: writtenDown, errors } = yield* gradient();
      const flows = zeros(BLOCKS * count);
      const hazards = names.map(({ hazard }) => jacobian * rateAt(hazard, inside));
      for (let i = 0; i < count; i++) {
        const byHazard = (byRecovery[i] * hazards[i]) / time;
        flows[RECOVERY * count + i] = byHazard * writtenDown[i];
        errors[RECOVERY * count + i] = Math.abs(byHazard) * errors[i];
        writtenDown[JUMP * count + i] -= writtenDownAtOnce;
      }
      if (excesses) {
        const speeds = hazards.map((hazard, i) => hazard * (1 - probabilities[i]));
        const plain = yield* gradient(speeds);
        const weighted = yield* gradient(speeds.map((speed, i) => speed * excesses[i]));
        for (let k = 0; k < RECOVERY * count; k++) {
          const own = excesses[k % count];
          flows[k] = weighted.values[k] - own * plain.values[k];
          const paidError = errors[k] * Math.max(1, payments[k % count]);
          errors[k] = Math.max(paidError, weighted.errors[k] + Math.abs(own) * plain.errors[k]);
        }
      }
      return { paid: writtenDown.map((slope, k) => payments[k % count] * slope), writtenDown, flows, errors };
    },
  };
}
