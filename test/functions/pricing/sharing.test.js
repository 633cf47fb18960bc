import fc from "fast-check";
import { expect, it } from "vitest";
import { PricingContext } from "../../../src/engine/context";
import { loadKernels, openWorkspace } from "../../../src/engine/kernels/load";
import { finish } from "../../../src/engine/steps";
import { createDesk, findFunction } from "../../../src/functions/desk";
import { tableOf } from "./support.js";

/** A call in this context, past the cache of results. */
function callIn(context, name, ...args) {
  const job = {
    context,
    parallelism: 1,
    report() {},
    run: async (task, request) => finish(task.steps(request, context)),
  };
  const declared = findFunction(name);
  const evaluate = (ranges, options) => declared.evaluate(ranges, options, job);
  return createDesk(undefined, [{ ...declared, evaluate }]).call(name, ...args);
}

const quotes = (level, first = {}, count = 12) =>
  tableOf(
    Array.from({ length: count }, (_, i) => ({
      "3Y": level + i,
      "5Y": level + 1.3 * i,
      Recovery: 0.4,
      Notional: 1,
      Defaulted: false,
      ...(i === 0 && first),
    })),
  );

/** Each choice differs from the first of its kind in one field, which a key could forget. */
const CHOICES = {
  contract: [
    ["CDO.TRANCHE", 0, 0.1],
    ["CDO.TRANCHE", 0.1, 0.3],
    ["BASKET.SPREAD", 2],
    ["CDO.RISK", 0, 0.1],
  ],
  names: [{}, { "3Y": 51 }, { Recovery: 0.7 }, { Notional: 2 }, { Defaulted: true }].map((first) => quotes(50, first)),
  maturity: [5, 4],
  rate: [0.03, 0.031],
  copula: [0.3, 0.31, "clayton(theta=0.5)", "clayton(theta=0.5, survival=TRUE)", "t(rho=0.3, nu=9)"],
  options: [
    "",
    "frequency=2",
    "accrual=FALSE",
    "index=70",
    "index=70; index_coupon=500",
    "tolerance=0.001",
    "valuation=2014-07-15",
    "valuation=2014-07-15; roll=quarterly",
    "valuation=2014-07-15; holidays=2014-07-17",
  ],
};
const choices = Object.entries(CHOICES).flatMap(([kind, values]) => values.map((value) => ({ [kind]: value })));

it.each([
  ["ample", 2 ** 26],
  ["scarce", 2 ** 16],
])("gives the digits of fresh calls in any order of calls, with %s memory", async (_, bytes) => {
  const usual = Object.fromEntries(Object.entries(CHOICES).map(([kind, [first]]) => [kind, first]));
  const changes = fc.shuffledSubarray(choices, { minLength: choices.length });
  await fc.assert(
    fc.asyncProperty(changes, async (order) => {
      const shared = new PricingContext(bytes);
      let chosen = usual;
      for (const change of order) {
        chosen = { ...chosen, ...change };
        const {
          contract: [name, ...contract],
          names,
          maturity,
          rate,
          copula,
          options,
        } = chosen;
        const args = [name, names, ...contract, maturity, rate, copula, options];
        expect(await callIn(shared, ...args)).toEqual(await callIn(new PricingContext(), ...args));
        expect(shared.bytes).toBeLessThanOrEqual(bytes);
      }
    }),
    { numRuns: 3 },
  );
});

it("runs the recursion once for cells that differ only in attachment, and again when a quote moves", async () => {
  const context = new PricingContext();
  const price = (level, ...points) => callIn(context, "CDO.TRANCHE", quotes(level, {}, 60), ...points, 5, 0.03, 0.3);
  await loadKernels();
  for (const points of [
    [0, 0.03],
    [0.03, 0.1],
    [0.05, 0.2],
  ])
    await price(70, ...points);
  const workspace = openWorkspace();
  const { kernels } = workspace;
  let runs = 0;
  workspace.kernels = { ...kernels, sumCounts: (...args) => (runs++, kernels.sumCounts(...args)) };
  await price(70, 0.1, 0.3);
  const shared = runs;
  await price(70.001, 0.1, 0.3);
  workspace.kernels = kernels;
  expect(shared).toBe(0);
  expect(runs).toBeGreaterThan(0);
});
