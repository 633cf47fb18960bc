// Importance sampling must draw every way of reaching a payoff. One that it misses is missing from the error too.
import fc from "fast-check";
import { expect, it } from "vitest";
import { call } from "../../support/call.js";
import { basketSpread, gaussian, trancheSpread } from "../pricing/enumeration.js";
import { RARE_HAZARDS, hardBaskets, hardTranches } from "../pricing/hard-deals.js";
import { rowsOf, sum, tableOf } from "../pricing/support.js";
import { byHazard, expectAgreement } from "./support.js";

const SIMULATED = "method=montecarlo; paths=10000";
const namesOf = (...pairs) => pairs.map(([Hazard, Notional]) => ({ Hazard, Notional, Recovery: 0.4 }));
const exactly = (Spread) => [{ Spread, Error: 0 }];

it.each([
  ["tranches", hardTranches([1, 7], RARE_HAZARDS)],
  ["baskets", hardBaskets([1, 4], RARE_HAZARDS)],
])("the standard error of lopsided %s holds the count of every subset", (_, deals) =>
  fc.assert(
    fc.asyncProperty(deals, async (deal) => {
      const [{ Spread, Error: error }] = await rowsOf(...deal.call, SIMULATED);
      expect(Math.abs(Spread - deal.exact())).toBeLessThan(5 * error + 1e-8);
    }),
    { numRuns: 40, endOnFailure: true },
  ),
);

it.each([
  ["either a small name or a large one", namesOf([1e-5, 1], [1e-5, 100]), 0, 0.005],
  ["a large name with a small one, or two large ones", namesOf([1e-4, 1], [1e-4, 500], [1e-4, 500]), 0.2998, 0.3],
  ["a large name, or three small ones", namesOf([1e-8, 90], [2e-3, 1], [2e-3, 1], [2e-3, 1]), 0.015, 0.019],
  ["often by small names, and seldom by a huge one", namesOf([0.05, 1], [0.05, 1], [1e-6, 1e4]), 0, 1],
])("prices a tranche that is reached by %s", async (_, names, attach, detach) => {
  for (const rho of [0, 0.3]) {
    const exact = trancheSpread(names, attach, detach, { maturity: 1, rate: 0.04, model: gaussian(Math.sqrt(rho)) });
    const found = await rowsOf("CDO.PRICE", tableOf(names), attach, detach, 1, 0.04, rho, SIMULATED);
    expectAgreement(found, exactly(exact), 0.05);
  }
});

it.each([1, 2])("prices rank %d of a basket in which a safe name would pay the most", async (rank) => {
  const names = namesOf([0.05, 1], [0.05, 1], [1e-6, 1e4]);
  const exact = basketSpread(names, [rank], { maturity: 1, rate: 0.04, model: gaussian(Math.sqrt(0.2)) });
  expectAgreement(await rowsOf("BASKET.PRICE", tableOf(names), rank, 1, 0.04, 0.2, SIMULATED), exactly(exact), 0.05);
});

it("serves the low ranks of many, which lie far below the evenly spread tilts", async () => {
  const args = ["BASKET.PRICE", byHazard(new Array(125).fill(2e-5)), "all", 1, 0.04, 0];
  const [found, exact] = [await rowsOf(...args, SIMULATED), await rowsOf(...args, "tolerance=1e-8")];
  expectAgreement(found.slice(0, 3), exact.slice(0, 3), 0.08);
});

it("finds each loss of small names beside a large one", async () => {
  const names = tableOf(namesOf([1e-5, 1], [1e-5, 1], [1e-5, 100]));
  const rows = await rowsOf("CDO.LOSS", names, 1, 0, SIMULATED);
  const p = -Math.expm1(-1e-5);
  [1, 2 * p, p * p, p, 2 * p * p, p ** 3].forEach((exact, k) => expect(rows[k].Probability / exact).toBeCloseTo(1, 1));
});

it("counts a safe, huge name in the deviation of a portfolio's loss", async () => {
  const names = namesOf([2e-5, 1], [2e-5, 1.3], [1e-8, 100]);
  const risk = Object.fromEntries(await call("RISK.CREDIT", tableOf(names), 1, 0, `${SIMULATED}; confidence=0.99999`));
  const variance = sum(names.map(({ Hazard, Notional }) => Hazard * (0.6 * Notional) ** 2));
  expect(risk.StDev / Math.sqrt(variance)).toBeCloseTo(1, 1.7);
});

it.each([
  [
    "small names must default beside the large one",
    namesOf([2e-3, 300], ...new Array(5).fill([2e-3, 1])),
    0.5935,
    0.596,
  ],
  ["a safe name is huge", namesOf([0.05, 1], [0.05, 1], [1e-5, 1e3]), 0, 0.5],
])("finds every name's sensitivity where %s", async (_, names, attach, detach) => {
  const args = ["CDO.RISK", tableOf(names), attach, detach, 1, 0.04, 0.1];
  const found = await rowsOf(...args, "coupon=0; method=montecarlo; paths=30000; columns=CS01, CS01Error");
  (await rowsOf(...args, "coupon=0")).forEach(({ CS01 }, i) => {
    expect(Math.abs(found[i].CS01 - CS01)).toBeLessThan(5 * found[i].CS01Error + 2e-4 * CS01);
    expect(found[i].CS01Error).toBeLessThan(0.1 * CS01);
  });
});

it.each([
  ["seldom defaults out of its turn", namesOf([0.03, 1], [0.02, 1], [0.0027, 120]), 3, 0.95],
  ["is drawn at the cost of a middling one", namesOf([0.027, 1], [8e-5, 9], [8e-5, 35]), 1, 0],
])("states a true error for a second default, where a huge name %s", async (_, names, maturity, rho) => {
  const exact = basketSpread(names, [2], { maturity, rate: 0.04, model: gaussian(Math.sqrt(rho)) });
  for (let seed = 1; seed <= 10; seed++) {
    const options = `method=montecarlo; paths=4000; seed=${seed}`;
    const [{ Spread, Error: error }] = await rowsOf("BASKET.PRICE", tableOf(names), 2, maturity, 0.04, rho, options);
    expect(Math.abs(Spread - exact)).toBeLessThan(4 * error);
  }
});
