// The expected distributions come from the plain recursion over every name, written here.
import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { loadKernels } from "../../../src/engine/kernels/load";
import { prepareKernels } from "../../../src/engine/loss/kernel-inputs";
import { countLattice } from "../../../src/engine/loss/lattice";
import { RECURSION } from "../../../src/engine/loss/recursion";
import { NORMAL_LINK } from "../../../src/engine/math/link";
import { normalCdf, normalQuantile } from "../../../src/engine/math/special";

function nameByName(offsets, states) {
  const masses = new Array(states).fill(0).with(0, 1);
  for (const offset of offsets) {
    const [q, p] = [normalCdf(offset), normalCdf(-offset)];
    for (let k = states - 1; k >= 0; k--) masses[k] = masses[k] * p + (k > 0 ? masses[k - 1] * q : 0);
  }
  return masses;
}

/** The kernel's error at one node, and the bound that it states. */
function errorAt(offsets, x, states, allowance) {
  const factor = { link: NORMAL_LINK, terms: [{ share: 1, offsets, slopes: offsets.map(() => 1) }] };
  const workspace = prepareKernels(factor, { points: [x], weights: [1], checks: [0] });
  const work = workspace.store(new Array(2 * (7 * offsets.length + states + 90)).fill(NaN));
  const out = workspace.zeros(2 * states);
  const bound = workspace.kernels.sumCounts(states, 1e-18, allowance, work, out);
  const found = workspace.view(out, states);
  const moved = offsets.map((offset) => offset + x);
  return { bound, error: nameByName(moved, states).reduce((sum, mass, k) => sum + Math.abs(mass - found[k]), 0) };
}

/** Offsets by a name's place from 0 to 1. */
const SHAPES = {
  even: (u) => u,
  normal: (u) => normalQuantile(u) / 3,
  "a few safe": (u) => Math.log(u) / 3,
  "a few distressed": (u) => -Math.log(u) / 2,
  "two clusters": (u) => Number(u > 0.5) + 0.1 * u,
  ratings: (u) => Math.floor(7 * u) / 7,
  "some riskless": (u) => (u < 0.05 ? -9 : u),
  crowded: (u) => u ** 4,
  equal: () => 0,
};
const poolOf = (shape, names, width = 1) =>
  Array.from({ length: names }, (_, i) => width * SHAPES[shape]((((i * 7919) % names) + 0.5) / names));
const roundingOf = (names) => 2e-15 * (10 + names);

describe.each(["simd", "scalar"])("names in bulk, in the %s kernels", (build) => {
  beforeAll(() => loadKernels(build));

  it("err by no more than the stated bound, which keeps near the allowance", () => {
    const within = (min, max) => fc.integer({ min: 0, max: 1e4 }).map((k) => min + ((max - min) * k) / 1e4);
    const cases = fc.record({
      shape: fc.constantFrom(...Object.keys(SHAPES)),
      names: fc.integer({ min: 48, max: 300 }),
      width: within(0.05, 4),
      x: within(-6, 3),
      kept: within(0, 1),
      digits: within(3, 13),
    });
    fc.assert(
      fc.property(cases, ({ shape, names, width, x, kept, digits }) => {
        const allowance = 10 ** -digits;
        const { error, bound } = errorAt(poolOf(shape, names, width), x, 1 + Math.round(kept * names), allowance);
        expect(error).toBeLessThanOrEqual(bound + roundingOf(names));
        expect(bound).toBeLessThan(2 * allowance + 1e-14);
      }),
      { seed: 1969, numRuns: 3000 },
    );
  });

  it.each(["even", "a few distressed", "some riskless"])(
    "take a pool that is %s by the rule, not one by one",
    (shape) => {
      const { error, bound } = errorAt(poolOf(shape, 125), -2, 48, 1e-4);
      expect(error).toBeGreaterThan(1e-11);
      expect(error).toBeLessThan(bound);
    },
  );

  it("keep their digits where the chance of no default underflows", () => {
    for (const x of [-0.9, -0.6, 0.5]) {
      const { error, bound } = errorAt(poolOf("even", 2000, 0.5), x, 1000, 1e-9);
      expect(error).toBeLessThanOrEqual(bound + roundingOf(2000));
    }
  });

  it("leave unequal slopes to the recursion", () => {
    const offsets = poolOf("even", 125);
    const factor = { link: NORMAL_LINK, terms: [{ share: 1, offsets, slopes: offsets }] };
    const { blocks, start } = RECURSION.sum(
      countLattice(125, 47),
      factor,
      { points: [-3], weights: [1], checks: [0] },
      1e-9,
    );
    const expected = nameByName(
      offsets.map((offset) => -2 * offset),
      48,
    );
    expected.forEach((mass, k) => expect(blocks[start + k]).toBeCloseTo(mass, 9));
  });
});
