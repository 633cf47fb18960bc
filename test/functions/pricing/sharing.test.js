import { expect, it } from "vitest";
import { openWorkspace } from "../../../src/engine/kernels/load";
import { createDesk } from "../../../src/functions/desk";
import { tableOf } from "./support.js";

const quotes = (level) => tableOf(Array.from({ length: 60 }, (_, i) => ({ "3Y": level + i, "5Y": level + 1.3 * i })));
const contracts = [
  ["CDO.TRANCHE", 0, 0.03],
  ["CDO.TRANCHE", 0.03, 0.1],
  ["BASKET.SPREAD", 4],
  ["CDO.TRANCHE", 0.1, 0.3],
];

/** A new desk has no cache of results. */
const price = ([name, ...contract], names, copula) => createDesk().call(name, names, ...contract, 5, 0.03, copula);

/** Other markets push this one out of memory. */
async function forgetMarkets() {
  for (let spread = 1; spread <= 8; spread++) await price(["BASKET.SPREAD", 1], 10 * spread, 0.1);
}

it.each([0.3, "t(rho=0.2, nu=6)", "gumbel(tau=0.3)"])(
  "gives the same digits under %s, whatever was priced before",
  async (copula) => {
    const alone = [];
    for (const contract of contracts) {
      await forgetMarkets();
      alone.push(await price(contract, quotes(50), copula));
    }
    for (const [k, contract] of [...contracts.entries()].reverse())
      expect(await price(contract, quotes(50), copula)).toEqual(alone[k]);
  },
);

it("runs the recursion once for cells that differ only in attachment, and again when a quote moves", async () => {
  for (const contract of contracts.slice(0, 3)) await price(contract, quotes(70), 0.3);
  const workspace = openWorkspace();
  const { kernels } = workspace;
  let runs = 0;
  workspace.kernels = { ...kernels, sumCounts: (...args) => (runs++, kernels.sumCounts(...args)) };
  await price(contracts[3], quotes(70), 0.3);
  const shared = runs;
  await price(contracts[3], quotes(70.001), 0.3);
  workspace.kernels = kernels;
  expect(shared).toBe(0);
  expect(runs).toBeGreaterThan(0);
});
