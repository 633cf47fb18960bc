import { describe, expect, it } from "vitest";
import { loadKernels } from "../../../src/engine/kernels/load";
import { adjointIntegrand } from "../../../src/engine/loss/adjoint";
import { evenLattice } from "../../../src/engine/loss/lattice";
import { splitVariance } from "../../../src/engine/loss/split-variance";
import { cappedByState } from "../../../src/engine/loss/strikes";
import { NORMAL_LINK } from "../../../src/engine/math/link";
import { normalQuantile } from "../../../src/engine/math/special";

const AMOUNTS = [3.3, 0.4, 5, 7.9, 1.2, 40.5];
const CHANCES = [0.3, 0.5, 0.1, 0.25, 0.6, 0.05];

/** The expected payoff over every way in which the names can default and be split. */
function enumerated({ units, fractions }, payoff, chances, name = 0, state = 0) {
  if (name === chances.length) return payoff[state] ?? 0;
  const after = (step) => enumerated({ units, fractions }, payoff, chances, name + 1, state + step);
  const defaulted = (1 - fractions[name]) * after(units[name]) + fractions[name] * after(units[name] + 1);
  return (1 - chances[name]) * after(0) + chances[name] * defaulted;
}

describe.each(["simd", "scalar"])("the backward pass on a split lattice, in the %s build", (build) => {
  it.each([2.5, 9.2, 59.9])("agrees with a sum over all outcomes, for a strike of %d", async (strike) => {
    await loadKernels(build);
    const own = evenLattice(AMOUNTS, 1, strike, 1);
    const lattice = { ...own, states: Math.min(own.states + 1, own.span) };
    const parts = [1, -1].map((coefficient, k) => ({ output: 0, strike: strike - 2 * k, coefficient }));
    const payoff = cappedByState(lattice, parts, splitVariance(lattice, CHANCES));
    const integrand = adjointIntegrand({
      lattice,
      payoff,
      probabilities: CHANCES,
      cumulative: [1],
      jumpRow: 0,
      scales: { probability: 1, loading: 1, jump: 1, amount: 1 },
      loaded: [],
    });
    const offsets = CHANCES.map((chance) => normalQuantile(chance));
    const gains = () => offsets.map((offset) => Math.exp(-NORMAL_LINK.logSlope(offset)));
    const factor = { link: NORMAL_LINK, terms: [{ share: 1, offsets, slopes: offsets.map(() => 0), gains }] };
    const { values } = integrand.sum(factor, { points: [0], weights: [1], checks: [0] }, 1e-14);

    CHANCES.forEach((chance, i) => {
      const given = (ofStates, fixed) => enumerated(lattice, ofStates, CHANCES.with(i, fixed));
      expect(values[i]).toBeCloseTo(given(payoff.values, 1) - given(payoff.values, 0), 10);
      expect(values[12 + i]).toBeCloseTo(given(payoff.values, 1) - given(payoff.values, chance), 10);
      expect(values[18 + i]).toBeCloseTo(chance * given(payoff.slopes, 1), 10);
    });
  });
});
