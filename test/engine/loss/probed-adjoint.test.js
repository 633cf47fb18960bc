// The expected derivatives come from the backward pass over every name.
import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { loadKernels } from "../../../src/engine/kernels/load";
import { adjointIntegrand } from "../../../src/engine/loss/adjoint";
import { expectation } from "../../../src/engine/loss/expectation";
import { countLattice } from "../../../src/engine/loss/lattice";
import { probedAdjointIntegrand } from "../../../src/engine/loss/probed-adjoint";
import { cappedByState } from "../../../src/engine/loss/strikes";
import { normalQuantile } from "../../../src/engine/math/special";
import { gaussianCopula } from "../../../src/engine/pricing/model";
import { factorFormOf } from "../../../src/engine/pricing/live-names";
import { finish } from "../../../src/engine/steps";

/** Logarithms of hazards by a name's place from 0 to 1. */
const SHAPES = {
  even: (u) => Math.log(0.1 + u),
  lognormal: (u) => normalQuantile(u) / 2,
  "a few distressed": (u) => u + (u > 0.96 ? 2.5 : 0),
  "some riskless": (u) => (u < 0.05 ? -25 : u),
  ratings: (u) => Math.floor(6 * u) / 3,
};

function bothWays({ shape, names, level, rho, strike, tolerance }) {
  const places = Array.from({ length: names }, (_, i) => (((i * 7919) % names) + 0.5) / names);
  const probabilities = places.map((u) => -Math.expm1(-level * Math.exp(SHAPES[shape](u))));
  const lattice = countLattice(names, strike + 1);
  const request = {
    lattice,
    payoff: cappedByState(lattice, [{ output: 0, strike, coefficient: 1 / strike }], undefined),
    probabilities,
    cumulative: [1],
    jumpRow: 0,
    scales: { probability: level * names, loading: names, jump: 1, amount: 1 },
    loaded: places.map(() => true),
  };
  const factors = factorFormOf(gaussianCopula(rho), [...places.keys()])(probabilities);
  const [probed, whole] = [probedAdjointIntegrand, adjointIntegrand].map((integrandOf) =>
    finish(expectation(factors, integrandOf(request), tolerance)),
  );
  return Math.max(...whole.values.map((value, k) => Math.abs(value - probed.values[k])));
}

describe.each(["simd", "scalar"])("derivatives from probes, in the %s kernels", (build) => {
  beforeAll(() => loadKernels(build));

  it("are within a fifth of the tolerance of those of every name", () => {
    const cases = fc.record({
      shape: fc.constantFrom(...Object.keys(SHAPES)),
      names: fc.integer({ min: 80, max: 300 }),
      level: fc.constantFrom(1e-4, 0.003, 0.03, 0.1, 0.4),
      rho: fc.constantFrom(0.001, 0.1, 0.3, 0.6, 0.9),
      strike: fc.integer({ min: 10, max: 700 }).map((tenths) => tenths / 10),
      tolerance: fc.constantFrom(1e-4, 1e-6, 1e-8),
    });
    fc.assert(
      fc.property(cases, (own) => void expect(bothWays(own)).toBeLessThan(0.2 * own.tolerance)),
      { numRuns: 200 },
    );
  });

  it.each(["even", "a few distressed", "ratings"])("serve a pool that is %s", (shape) => {
    const gap = bothWays({ shape, names: 125, level: 0.05, rho: 0.3, strike: 14.6, tolerance: 1e-5 });
    expect(gap).toBeGreaterThan(0);
    expect(gap).toBeLessThan(1e-6);
  });
});
