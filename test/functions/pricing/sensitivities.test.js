// The expected values are central differences of prices, which share no code with the backward pass.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadKernels } from "../../../src/engine/kernels/load";
import { call } from "../../support/call.js";
import { FAMILIES, between, rowsOf, sum, tableOf, unequalNames } from "./support.js";

const TIGHT = "tolerance=1e-6";
const basket = (rank) => ({ prefix: "BASKET", contract: [rank] });
const tranche = (attach, detach) => ({ prefix: "CDO", contract: [attach, detach] });

const argumentsOf = (
  { names, contract, maturity = 5, rate = 0.03, copula = 0.3, options = "coupon=200" },
  more = "",
) => [tableOf(names), ...contract, maturity, rate, copula, `${options}; ${more}`];
const risksOf = (deal, more) => rowsOf(`${deal.prefix}.RISK`, ...argumentsOf(deal, more));
const greeksOf = async (deal) => Object.fromEntries(await call(`${deal.prefix}.GREEKS`, ...argumentsOf(deal)));
const priceOf = async (deal) =>
  (await rowsOf(`${deal.prefix}.PRICE`, ...argumentsOf(deal, deal.tolerance ?? TIGHT)))[0];
const valueOf = async (deal) => (deal.value ? deal.value(deal) : (await priceOf(deal)).PV);

const slopeOf = async (moved, step) => ((await valueOf(moved(step))) - (await valueOf(moved(-step)))) / (2 * step);

/** The deal with these columns of name `i`, or of every name, moved. */
const moving = (deal, keys, i) => (shift) => ({
  ...deal,
  names: deal.names.map((name, j) =>
    i === undefined || i === j ? { ...name, ...Object.fromEntries(keys.map((key) => [key, name[key] + shift])) } : name,
  ),
});
const defaulting = (deal, i) => ({
  ...deal,
  names: deal.names.map((name, j) => ({ ...name, Defaulted: j === i || !!name.Defaulted })),
});

function expectNear(found, expected, floor = 1e-8, relative = 1e-4) {
  expect(Math.abs(found - expected), `${found} for ${expected}`).toBeLessThanOrEqual(
    relative * Math.abs(expected) + floor,
  );
}

/** What is paid at once is the rise in what has been taken, times what that pays. */
async function jumpOf(deal, i) {
  const [before, after] = [await priceOf(deal), await priceOf(defaulting(deal, i))];
  const lossOf = ({ Recovery = 0.4, Notional = 1 }) =>
    ((1 - Recovery) * Notional) / sum(deal.names.map((name) => name.Notional ?? 1));
  if (deal.prefix === "BASKET") return after.PV - before.PV;
  const [attach, detach] = deal.contract;
  const earlier = sum(deal.names.filter((name) => name.Defaulted).map(lossOf));
  const taken = (loss) => Math.min(Math.max(loss - attach, 0) / (detach - attach), 1);
  return taken(earlier + lossOf(deal.names[i])) - taken(earlier) + after.PV - before.PV;
}

async function expectNameRisks(deal, i) {
  const risk = (await risksOf(deal))[i];
  expectNear(risk.HazardDelta, await slopeOf(moving(deal, ["Hazard"], i), 1e-3 * deal.names[i].Hazard), 1e-6);
  expectNear(risk.Recovery01, 0.01 * (await slopeOf(moving(deal, ["Recovery"], i), 1e-5)), 1e-8);
  expectNear(risk.JumpToDefault, await jumpOf(deal, i));
  return risk;
}

const ramp = (count, rest = () => ({})) =>
  Array.from({ length: count }, (_, i) => ({ Hazard: 0.004 + (0.04 * i) / count, Recovery: 0.4, ...rest(i) }));

describe.each(Object.entries(FAMILIES))("under %s", (_, copula) => {
  it("a basket of unequal names agrees with central differences", () =>
    fc.assert(
      fc.asyncProperty(
        unequalNames(3, 6),
        fc.integer({ min: 2, max: 3 }),
        between(1, 8),
        async (names, rank, maturity) => {
          await expectNameRisks({ ...basket(rank), names, copula, maturity }, 1);
        },
      ),
      { numRuns: 2, endOnFailure: true },
    ));

  it("a tranche of unequal names agrees with central differences", () =>
    fc.assert(
      fc.asyncProperty(unequalNames(3, 6), between(0, 0.25), fc.boolean(), async (names, attach, amortise) => {
        const options = `coupon=300; amortise=${amortise}`;
        await expectNameRisks({ ...tranche(attach, amortise ? 0.9 : attach + 0.3), names, copula, options }, 2);
      }),
      { numRuns: 2, endOnFailure: true },
    ));
});

describe.each(["simd", "scalar"])("with the %s kernels", (build) => {
  it.each([
    ["equal names", { ...tranche(0.07, 0.16), names: ramp(11), tolerance: "tolerance=1e-5" }],
    ["unequal names", { ...tranche(0.07, 0.16), names: ramp(7, (i) => ({ Notional: 1 + (i % 3) })) }],
    ["unequal payments", { ...basket("2..4"), names: ramp(7, (i) => ({ Recovery: 0.2 + 0.07 * i })) }],
  ])("the risks of %s are right", async (_, deal) => {
    await loadKernels(build);
    await expectNameRisks({ ...deal, rate: build === "simd" ? 0.03 : 0.04 }, 4);
    await loadKernels("simd");
  });
});

describe("risk by name", () => {
  const tenors = ["1Y", "3Y", "5Y", "7Y"];
  const quoted = [1, 2, 3, 4, 5].map((i) => ({
    Name: `N${i}`,
    ...Object.fromEntries(tenors.map((tenor, j) => [tenor, 35 * i + 12 * j])),
    Recovery: 0.25 + 0.05 * i,
  }));

  it.each(["coupon=100", "coupon=100; valuation=2024-04-11", "coupon=100; frequency=2; accrual=FALSE"])(
    "goes through the bootstrap to each quote, with %s",
    async (options) => {
      for (const contract of [basket(2), tranche(0.1, 0.3)]) {
        const deal = { ...contract, names: quoted, maturity: "4Y", options };
        const [risk, byTenor] = [(await risksOf(deal))[2], (await risksOf(deal, "by=tenor"))[2]];
        expectNear(risk.CS01, await slopeOf(moving(deal, tenors, 2), 0.1), 1e-10);
        expectNear(risk.Recovery01, 0.01 * (await slopeOf(moving(deal, ["Recovery"], 2), 1e-4)));
        expectNear(risk.JumpToDefault, await jumpOf(deal, 2));
        expect(Object.keys(byTenor)).toEqual(["Name", ...tenors]);
        for (const tenor of tenors) expectNear(byTenor[tenor], await slopeOf(moving(deal, [tenor], 2), 0.1), 1e-9);
      }
    },
  );

  it("hedges one name with its own notional, and loses its value at default", async () => {
    const [risk] = await risksOf({ ...basket(1), names: [{ Spread: 150 }], options: "notional=1e6" });
    expectNear(risk.HedgeRatio, 1e6);
    expectNear(risk.JumpToDefault, 0.6e6);
  });

  it("pays the defaulter's loss when it ends a first to default", async () => {
    const deal = { ...basket(1), names: quoted, copula: "clayton(tau=0.3)" };
    const value = await valueOf(deal);
    (await risksOf(deal)).forEach((risk, i) => expectNear(risk.JumpToDefault, 1 - quoted[i].Recovery - value));
  });

  it.each(["gaussian", "t(nu=5)"])("has loading deltas under %s", async (copula) => {
    const names = ramp(5, (i) => ({ Recovery: 0.3 + 0.04 * i, Loading: [0.5, -0.2, 0.9, 0, 0.6][i] }));
    for (const deal of [
      { ...basket(2), names, copula },
      { ...tranche(0.1, 0.3), names, copula },
    ]) {
      const risks = await risksOf(deal);
      for (const i of [1, 2, 3])
        expectNear(risks[i].LoadingDelta, await slopeOf(moving(deal, ["Loading"], i), 5e-4), 1e-7);
    }
  });

  it("leaves blank what does not exist", async () => {
    const names = ramp(4, (i) => ({ Loading: [1, 0.5, 0.5, 0.5][i], Defaulted: i === 3 }));
    const risks = await risksOf({ ...basket(2), names, copula: "gaussian" });
    expect(risks.map((risk) => typeof risk.LoadingDelta)).toEqual(["string", "number", "number", "string"]);
    expect(Object.values(risks[3])).toEqual(["Name 4", "", "", "", "", "", ""]);
    expect((await risksOf({ ...basket(1), names: ramp(3), copula: "clayton(theta=1)" }))[0].LoadingDelta).toBe("");
    expect((await greeksOf({ ...basket(1), names: ramp(3), copula: "independent" })).Correlation01).toBe("");
  });

  it("holds base correlation fixed by detachment, in a seasoned tranche", async () => {
    const copula = [
      ["Detach", "Correlation"],
      [0.03, 0.2],
      [0.1, 0.35],
      [0.3, 0.55],
    ];
    const names = ramp(23, (i) => ({ Defaulted: i === 0 }));
    const risk = await expectNameRisks({ ...tranche(0.04, 0.12), names, copula, tolerance: "tolerance=1e-5" }, 9);
    expect(risk.LoadingDelta).toBe("");
  });

  it("settles a jump at the stated recovery when recovery is stochastic", async () => {
    const options = "coupon=300; recovery_levels=0.1 0.6; recovery_weights=0.4 0.6";
    const deal = { ...tranche(0.05, 0.2), names: ramp(9), options };
    const risk = (await risksOf(deal))[3];
    expectNear(risk.HazardDelta, await slopeOf(moving(deal, ["Hazard"], 3), 1e-5));
    expectNear(risk.JumpToDefault, await jumpOf(deal, 3));
  });

  it("is accurate where losses share no common unit", async () => {
    const names = ramp(30, (i) => ({ Notional: 2 + Math.sin(i), Recovery: 0.4 + 0.1 * Math.cos(i) }));
    const deal = { ...tranche(0.05, 0.12), names, tolerance: "tolerance=0.002" };
    const risk = (await risksOf(deal))[20];
    expectNear(risk.HazardDelta, await slopeOf(moving(deal, ["Hazard"], 20), 3e-4));
    expectNear(risk.JumpToDefault, await jumpOf(deal, 20));
  });

  it.each([0.3, "clayton(theta=0.5)"])(
    "is that of an exact lattice for many names under %s, though their notionals just miss one",
    async (copula) => {
      const dealWith = (miss) => ({
        ...tranche(0.05, 0.12),
        names: ramp(80, (i) => ({ Notional: (60 + ((37 * i) % 101)) * (1 + miss * Math.sin(i)) })),
        copula,
      });
      const [exact, split] = [await risksOf(dealWith(0)), await risksOf(dealWith(1e-7))];
      for (const column of ["CS01", "JumpToDefault", "HazardDelta"]) {
        split.forEach((risk, i) => expectNear(risk[column], exact[i][column], 0));
      }
      const largest = Math.max(...exact.map(({ Recovery01 }) => Math.abs(Recovery01)));
      split.forEach(({ Recovery01 }, i) => expectNear(Recovery01, exact[i].Recovery01, 0.003 * largest, 0));
    },
  );

  it("is of a note's price with interest=", async () => {
    const value = async (deal) => (await call("BASKET.CLN", ...argumentsOf(deal).slice(0, -1), 0.07, TIGHT))[0][0];
    const deal = {
      ...basket(2),
      names: ramp(5, (i) => ({ Recovery: 0.2 + 0.1 * i })),
      maturity: 3.1,
      options: "interest=7%",
      value,
    };
    const [risk, greeks] = [(await risksOf(deal))[1], await greeksOf(deal)];
    expectNear(risk.HazardDelta, await slopeOf(moving(deal, ["Hazard"], 1), 1e-5));
    expectNear(risk.Recovery01, 0.01 * (await slopeOf(moving(deal, ["Recovery"], 1), 1e-3)));
    expectNear(risk.JumpToDefault, (await value(defaulting(deal, 1))) - (await value(deal)));
    expectNear(greeks.PV, await value(deal));
    const first = { ...deal, contract: [1] };
    expectNear((await risksOf(first))[1].JumpToDefault, 30 - (await value(first)));
    expect(Math.abs((await greeksOf({ ...deal, maturity: 3 })).MaturityDelta)).toBeLessThan(10);
  });

  it("names the cause of a refusal", async () => {
    const names = ramp(3);
    await expect(risksOf({ ...basket("all"), names })).rejects.toThrow(/rank: found 3 contracts/);
    await expect(risksOf({ ...basket(1), names, options: "coupon=100; interest=5%" })).rejects.toThrow(/has no coupon/);
    await expect(risksOf(defaulting({ ...basket(1), names }, 0))).rejects.toThrow(/already used up/);
    const tied = ramp(2, (i) => ({ Hazard: 0.02, Recovery: 0.3 + 0.2 * i }));
    await expect(risksOf({ ...basket(1), names: tied, copula: 1 })).rejects.toThrow(/change places/);
  });
});

describe("a deal's Greeks", () => {
  const names = [40, 75, 110, 180, 260, 90].map((Spread, i) => ({ Spread, Recovery: 0.3 + 0.03 * i }));
  const models = [
    [(shift) => 0.3 + shift],
    [(shift) => `t(rho=${0.4 + shift}, nu=6)`],
    [(shift) => `frank(tau=${0.3 + shift})`],
    [(shift) => `stochastic(rho1=${0.7 + shift}, rho2=${0.1 + shift}, p=0.3)`],
  ];

  it("give a level curve the Gamma of one that is all but level", async () => {
    const gammaAt = async (slope) => {
      const curves = names.map(({ Spread }) => ({
        "Hazard 1Y": Spread / 6e3,
        "Hazard 5Y": (Spread / 6e3) * (1 + slope),
      }));
      return (await greeksOf({ ...basket(2), names: curves })).Gamma;
    };
    expectNear(await gammaAt(0), await gammaAt(1e-8), 0, 1e-6);
  });

  it.each(models)("agree with central differences (%#)", async (copulaAt) => {
    for (const contract of [basket(2), tranche(0.08, 0.25)]) {
      const deal = { ...contract, names, maturity: 4.1, copula: copulaAt(0), tolerance: "tolerance=1e-7" };
      const [greeks, value] = [await greeksOf(deal), await valueOf(deal)];
      const shifted = moving(deal, ["Spread"]);
      expectNear(greeks.PV, value, 5e-6, 0);
      expectNear(greeks.CS01, await slopeOf(shifted, 0.1), 0);
      expectNear(greeks.Gamma, 4 * ((await valueOf(shifted(0.5))) - 2 * value + (await valueOf(shifted(-0.5)))), 1e-11);
      expectNear(
        greeks.Correlation01,
        0.01 * (await slopeOf((shift) => ({ ...deal, copula: copulaAt(shift) }), 5e-4)),
        0,
      );
      expectNear(greeks.Rate01, 1e-4 * (await slopeOf((shift) => ({ ...deal, rate: 0.03 + shift }), 5e-4)), 0);
      expectNear(greeks.Recovery01, 0.01 * (await slopeOf(moving(deal, ["Recovery"]), 1e-4)), 0);
      expectNear(greeks.MaturityDelta, await slopeOf((shift) => ({ ...deal, maturity: 4.1 + shift }), 2e-3), 0);
      expectNear(greeks.Theta, (await valueOf({ ...deal, maturity: 4.1 - 1 / 365 })) - value, 0);
    }
  });

  // With 25 names at 40%, a loss lands on 12% exactly, and within a step of 12.001%.
  it.each([
    ["a tranche", tranche(0.03, 0.1), ""],
    ["a tranche that ends on a loss", tranche(0.03, 0.12), ""],
    ["a tranche that ends just past a loss", tranche(0.03, 0.12001), ""],
    ["a tranche that amortises", tranche(0.3, 1), "amortise=TRUE"],
    ["a tranche on an index", tranche(0.03, 0.1), "index=110"],
    ["a basket", basket(2), ""],
  ])("give %s the CS01 and Recovery01 that its names add up to", async (_, contract, more) => {
    const curves = Array.from({ length: 25 }, (_, i) => ({ "3Y": 30 + 5 * i, "5Y": 40 + 7 * i, Defaulted: false }));
    const deal = { ...contract, names: curves, maturity: "5Y", options: `coupon=100; valuation=2024-03-20; ${more}` };
    const [greeks, risks] = [await greeksOf(deal), await risksOf(deal)];
    for (const key of ["CS01", "Recovery01"]) expectNear(greeks[key], sum(risks.map((risk) => risk[key])), 0);
  });

  it("give a remote tranche of nearly independent names the CS01 that they add up to", async () => {
    const many = Array.from({ length: 150 }, (_, i) => ({ Spread: 280 + i / 4 }));
    const deal = { ...tranche(0.2, 0.3), names: many, copula: 0.001, options: "coupon=0" };
    const risks = await rowsOf("CDO.RISK", ...argumentsOf(deal, "tolerance=1e-4"));
    expectNear((await greeksOf(deal)).CS01, sum(risks.map((risk) => risk.CS01)), 0, 1e-5);
  });

  it("take theta to the next trade date under ISDA conventions", async () => {
    const on = (date) => ({
      ...tranche(0, 0.2),
      names,
      maturity: "2028-12-20",
      options: `coupon=500; valuation=${date}`,
    });
    expectNear(
      (await greeksOf(on("2024-04-11"))).Theta,
      (await valueOf(on("2024-04-12"))) - (await valueOf(on("2024-04-11"))),
      0,
    );
  });

  it("give the same theta on each day of the week, though settlement leaps the weekend", async () => {
    const deal = { ...tranche(0, 0.2), names, maturity: "2028-12-20" };
    const thetas = [];
    for (const day of [18, 19, 20, 21, 22])
      thetas.push((await greeksOf({ ...deal, options: `coupon=100; valuation=2024-11-${day}` })).Theta);
    for (const theta of thetas) expect(theta / thetas[0]).toBeCloseTo(1, 2);
  });

  it("keep the quotes on their maturities for theta on the eve of a roll", async () => {
    const on = (date, short, long) => ({
      ...tranche(0, 0.2),
      names: names.map(({ Spread }) => ({ [short]: Spread, [long]: 1.5 * Spread })),
      maturity: "2028-12-20",
      options: `coupon=100; valuation=${date}`,
    });
    const [eve, rolled] = [on("2024-09-19", "3Y", "5Y"), on("2024-09-20", "30M", "54M")];
    expectNear((await greeksOf(eve)).Theta, (await valueOf(rolled)) - (await valueOf(eve)), 0);
  });

  it("move every squared loading for Correlation01, which a loading of 0 does not have", async () => {
    const loadings = [0.5, -0.3, 0.04, 0.7, 0.9, 0.2];
    const loaded = (own) => ({
      ...basket(2),
      copula: "gaussian",
      tolerance: "tolerance=1e-7",
      names: names.map((name, i) => ({ ...name, Loading: own[i] })),
    });
    const moved = (shift) => loaded(loadings.map((loading) => Math.sign(loading) * Math.sqrt(loading ** 2 + shift)));
    expectNear((await greeksOf(loaded(loadings))).Correlation01, 0.01 * (await slopeOf(moved, 2e-5)), 0);
    expect((await greeksOf(loaded(loadings.with(2, 0)))).Correlation01).toBe("");
  });

  it("are one-sided at independence", async () => {
    const deal = { ...basket(1), names, copula: 0 };
    const rise = (await valueOf({ ...deal, copula: 5e-5 })) - (await valueOf(deal));
    expectNear((await greeksOf(deal)).Correlation01, 200 * rise, 0);
  });

  it("reproduce Schröter's (2012, 6.4)", async () => {
    const loadings = [0.75, 0.16, -0.46, -0.93, 0.61, -0.22, 0.86, 0.34, -0.04, 0.57];
    const names = [5, 1, 6, 9, 3, 10, 2, 7, 4, 8].map((percent, i) => ({
      Hazard: percent / 100,
      Loading: loadings[i],
    }));
    const deal = { names, maturity: 1, copula: "gaussian", options: "recovery=0; coupon=0" };
    expectNear((await greeksOf({ ...deal, ...basket(5) })).MaturityDelta, 0.0015664872, 0);
    expectNear((await risksOf({ ...deal, ...basket(3) }))[4].HazardDelta, 0.12197917, 0);
  });
});
