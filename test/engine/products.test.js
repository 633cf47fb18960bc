// A note on a tranche is a payoff and no more, so both engines and the sensitivities must serve it as they stand.
import { beforeAll, describe, expect, it } from "vitest";
import { loadKernels } from "../../src/engine/kernels/load";
import { gaussianCopula, modelOfCopula } from "../../src/engine/pricing/model";
import { notePrice } from "../../src/engine/pricing/price";
import { priceByQuadrature } from "../../src/engine/pricing/quadrature/price";
import { planPrice, simulatedPrices, sumLegs } from "../../src/engine/pricing/simulation/price";
import { gradientsByQuadrature } from "../../src/engine/risk/sensitivities/quadrature/name-gradients";
import { resolve } from "../../src/engine/market/underlying";
import { finish } from "../../src/engine/steps";
import { context, named, underlyingOf } from "./market/support";

const INTEREST = 0.07;
const model = modelOfCopula(gaussianCopula(0.3));
const note = (attach, detach) => ({
  kind: "tranche",
  contracts: [{ attach, detach }],
  amortise: true,
  pays: "amortisation",
});
const poolOf = (hazards) =>
  underlyingOf(
    hazards.map((hazard) => named("hazard", hazard)),
    { accrual: false },
  );

function priceOf(product, underlying) {
  const request = {
    product,
    underlyings: [underlying],
    model,
    method: "quadrature",
    accuracy: { absolute: 1e-10, relative: 0 },
  };
  return finish(priceByQuadrature(request, context))[0][0];
}

describe("a note on a tranche", () => {
  const hazards = [0.02, 0.05, 0.03, 0.08];
  beforeAll(() => loadKernels());

  it("is a risky bond, where it is the whole of one name", () => {
    const decay = 0.03 + 0.05;
    const coupons = Array.from({ length: 20 }, (_, i) => (INTEREST / 4) * Math.exp((-decay * (i + 1)) / 4));
    const recovery = ((0.4 * 0.05) / decay) * -Math.expm1(-5 * decay);
    const bond = coupons.reduce((sum, coupon) => sum + coupon) + recovery + Math.exp(-5 * decay);
    expect(notePrice(priceOf(note(0, 1), poolOf([0.05])), INTEREST)).toBeCloseTo(bond, 8);
  });

  it("has the same price by simulation", () => {
    const [product, underlying] = [note(0.2, 0.8), poolOf(hazards)];
    const sampling = { sampler: "sobol", seed: 1, importance: false };
    const plan = finish(planPrice({ product, underlying, model, sampling }, context));
    const [simulated] = simulatedPrices(plan, finish(sumLegs(plan, { start: 0, end: 2 ** 16 })));
    expect(notePrice(simulated, INTEREST)).toBeCloseTo(notePrice(priceOf(product, underlying), INTEREST), 3);
  });

  it("has the gradient that differences give", () => {
    const [product, underlying] = [note(0.2, 0.8), poolOf(hazards)];
    const position = { kind: "note", interest: INTEREST };
    const price = priceOf(product, underlying);
    const gradients = finish(
      gradientsByQuadrature(
        { product, model, position, price, loadings: false },
        resolve(underlying, context),
        context,
      ),
    );
    const moved = (step) => notePrice(priceOf(product, poolOf(hazards.with(1, hazards[1] + step))), INTEREST);
    expect(gradients[1].hazard[0] / ((moved(1e-4) - moved(-1e-4)) / 2e-4)).toBeCloseTo(1, 4);
  });
});
