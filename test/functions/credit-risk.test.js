import { afterAll, describe, expect, it } from "vitest";
import { loadKernels } from "../../src/engine/kernels/load";
import { RandomStream } from "../../src/engine/math/random";
import { normalCdf, normalDensity, normalQuantile } from "../../src/engine/math/special";
import { call } from "../support/call";

const total = (values) => values.reduce((sum, value) => sum + value, 0);

function syntheticBook(names, amountOf) {
  const random = new RandomStream(names);
  const amounts = Array.from({ length: names }, () => amountOf(random.uniform()));
  const chances = amounts.map(() => 0.002 * Math.exp(3.5 * random.uniform()));
  return {
    amounts,
    chances,
    table: [["Notional", "PD", "LGD"], ...amounts.map((amount, i) => [2 * amount, chances[i], 0.5])],
  };
}

const riskOf = async (...args) => Object.fromEntries(await call("RISK.CREDIT", ...args));
const partsOf = async (table, copula, options = "") =>
  (await call("RISK.CREDIT", table, 1, copula, `by=name; ${options}`)).slice(1).map(([, part]) => part);

/** Every set of defaults under a Gaussian copula, by the trapezoid rule on its factor. */
function enumerated({ amounts, chances }, rho, confidence) {
  const [losses, masses, given] = [0, 1, 2].map(() => new Float64Array(2 ** amounts.length));
  amounts.forEach((amount, i) =>
    losses.set(
      losses.subarray(0, 2 ** i).map((loss) => loss + amount),
      2 ** i,
    ),
  );
  for (let x = -7.5; x < 7; x += 0.25) {
    given[0] = 0.25 * normalDensity(x);
    chances.forEach((chance, i) => {
      const q = normalCdf((normalQuantile(chance) - Math.sqrt(rho) * x) / Math.sqrt(1 - rho));
      for (let set = 0, size = 2 ** i; set < size; set++) given[set] -= given[set + size] = q * given[set];
    });
    for (let set = 0; set < masses.length; set++) masses[set] += given[set];
  }
  const mean = (payoff) => masses.reduce((sum, mass, set) => sum + mass * payoff(losses[set], set), 0);
  let below = 0;
  const VaR =
    losses[
      [...losses.keys()].sort((a, b) => losses[a] - losses[b]).find((set) => (below += masses[set]) >= confidence)
    ];
  const share = (1 - confidence - mean((loss) => loss > VaR)) / mean((loss) => loss === VaR);
  const inTail = (loss) => (loss > VaR ? 1 : loss === VaR ? share : 0) / (1 - confidence);
  const ExpectedLoss = mean((loss) => loss);
  const StDev = Math.sqrt(mean((loss) => (loss - ExpectedLoss) ** 2));
  const ES = VaR + mean((loss) => Math.max(loss - VaR, 0)) / (1 - confidence);
  const parts = amounts.map((amount, i) => mean((loss, set) => amount * ((set >> i) & 1) * inTail(loss)));
  return { risk: { ExpectedLoss, StDev, VaR, ES, UnexpectedLoss: VaR - ExpectedLoss }, parts };
}

const isWithin = (found, expected, allowed) => expect(Math.abs(found - expected)).toBeLessThanOrEqual(allowed);

describe("RISK.CREDIT", () => {
  afterAll(() => loadKernels("simd"));

  it.each([
    ["whole amounts", syntheticBook(12, (u) => Math.ceil(5 * u)), 0.3, 0.99, 1e-7, "simd"],
    ["whole amounts, without SIMD", syntheticBook(11, (u) => Math.ceil(5 * u)), 0.3, 0.99, 1e-7, "scalar"],
    ["a few amounts with no unit", syntheticBook(9, (u) => Math.exp(3 * u)), 0.5, 0.9999, 1e-7, "simd"],
    ["a tail that holds every loss", syntheticBook(5, (u) => Math.exp(3 * u)), 0.2, 0.7, 1e-7, "simd"],
    [
      "amounts that must be split, over six decades",
      syntheticBook(17, (u) => Math.exp(14 * u)),
      0.3,
      0.99,
      1e-4,
      "simd",
    ],
  ])("agrees with an enumeration of all defaults for %s", async (_, book, rho, confidence, accuracy, build) => {
    await loadKernels(build);
    const { risk, parts } = enumerated(book, rho, confidence);
    const found = await riskOf(book.table, 1, rho, `confidence=${confidence}`);
    expect(Object.keys(found)).toEqual(Object.keys(risk));
    for (const key in risk) isWithin(found[key], risk[key], accuracy * Math.max(Math.abs(risk[key]), risk.VaR));
    const foundParts = await partsOf(book.table, rho, `confidence=${confidence}`);
    foundParts.forEach((part, i) => isWithin(part, parts[i], 10 * accuracy * risk.ES));
    isWithin(total(foundParts), found.ES, 1e-12 * found.ES);
  });

  it("takes the lower loss where its probability is the confidence exactly", async () => {
    const table = [
      ["Notional", "PD"],
      [100, 0.01],
    ];
    expect(await riskOf(table, 1, 0.3)).toMatchObject({ VaR: 0, ES: expect.closeTo(60, 9) });
  });

  it("loses little by splitting the amounts of a large book, against the same book on its common unit", async () => {
    const whole = syntheticBook(1500, (u) => Math.ceil(4 * u));
    const nudged = whole.table.map(([notional, ...rest], i) => [
      i ? notional * (1 + 1e-7 * Math.sin(i)) : notional,
      ...rest,
    ]);
    const [exact, split] = [await riskOf(whole.table, 1, 0.2), await riskOf(nudged, 1, 0.2, "columns=VaR, ES, Error")];
    isWithin(split.VaR, exact.VaR, 0.5 + 1e-4 * exact.VaR);
    isWithin(split.ES, exact.ES, split.Error);
    expect(split.Error).toBeLessThan(2e-4 * exact.ES);
    const [exactParts, splitParts] = [await partsOf(whole.table, 0.2), await partsOf(nudged, 0.2)];
    splitParts.forEach((part, i) => isWithin(part, exactParts[i], 1e-3 * exactParts[i]));
  });

  it("is near Vasicek's limit for 20,000 equal names, and refuses more than 50,000", async () => {
    const table = [["PD"], ...Array(20_000).fill([0.01])];
    const limit = 12_000 * normalCdf((normalQuantile(0.01) + Math.sqrt(0.2) * normalQuantile(0.999)) / Math.sqrt(0.8));
    const { VaR } = await riskOf(table, 1, 0.2, "confidence=0.999");
    isWithin(VaR, limit + 1, 1);
    await expect(riskOf([["PD"], ...Array(50_001).fill([0.01])], 1, 0.2)).rejects.toThrow(/limit is 50,000/);
  });

  const BOOK = syntheticBook(40, (u) => Math.exp(2 * u));

  it.each([
    "t(rho=0.3, nu=4)",
    "clayton(tau=0.2)",
    "gumbel(tau=0.3, survival=TRUE)",
    "frank(tau=0.3)",
    "double-t(rho=0.3, nu=4)",
    "comonotone",
  ])("agrees with simulation under %s", async (copula) => {
    const exact = await riskOf(BOOK.table, 1, copula, "confidence=0.999");
    const simulated = await riskOf(
      BOOK.table,
      1,
      copula,
      "confidence=0.999; method=montecarlo; paths=16384; columns=StDev, VaR, ES, Error",
    );
    // Where every path in the tail loses everything, only rounding is left.
    isWithin(simulated.ES, exact.ES, 4 * simulated.Error + 1e-14 * exact.ES);
    expect(simulated.Error).toBeLessThan(0.01 * exact.ES);
    for (const key of ["VaR", "StDev"]) isWithin(simulated[key], exact[key], 0.04 * exact[key]);
  });

  it("agrees with simulation on two factors, and with one factor where the two all but coincide", async () => {
    const { table } = syntheticBook(200, (u) => Math.ceil(3 * u));
    const loaded = (angle) => [
      [...table[0], "Loading 1", "Loading 2"],
      ...table.slice(1).map((row, i) => [...row, 0.6 * Math.cos(angle(i)), 0.6 * Math.sin(angle(i))]),
    ];
    const sectors = loaded((i) => i % 2);
    const { ES } = await riskOf(sectors, 1, "gaussian");
    const simulated = await riskOf(sectors, 1, "gaussian", "method=montecarlo; paths=16384; columns=ES, Error");
    isWithin(simulated.ES, ES, 4 * simulated.Error);
    isWithin(
      (
        await riskOf(
          loaded((i) => 1e-4 * (i % 2)),
          1,
          "gaussian",
        )
      ).ES,
      (await riskOf(table, 1, 0.36)).ES,
      1e-6 * ES,
    );
  });

  it("simulates a full matrix, with parts that add up and agree with quadrature", async () => {
    const matrix = BOOK.amounts.map((_, i) => BOOK.amounts.map((_, j) => (i === j ? 1 : 0.3)));
    const { ES, Method } = await riskOf(BOOK.table, 1, matrix, "paths=32768; columns=ES, Method");
    const [simulated, exact] = [await partsOf(BOOK.table, matrix, "paths=32768"), await partsOf(BOOK.table, 0.3)];
    expect(Method).toBe("montecarlo");
    isWithin(total(simulated), ES, 1e-12 * ES);
    simulated.forEach((part, i) => isWithin(part, exact[i], 0.005 * ES));
  });

  it.each(["quadrature", "montecarlo"])("by %s, counts a defaulted name's loss as certain", async (method) => {
    const table = [
      ["Name", "Notional", "Hazard", "Defaulted"],
      ["Alder", 50, 0.1, true],
      ["Birch", 10, 0, false],
    ];
    const options = `method=${method}; paths=4096`;
    expect(await riskOf(table, 1, 0.3, options)).toEqual({
      ExpectedLoss: 30,
      StDev: 0,
      VaR: 30,
      ES: 30,
      UnexpectedLoss: 0,
    });
    const parts = await call("RISK.CREDIT", [...table, ["Cedar", 20, 0.1, false]], 1, 0.3, `by=name; ${options}`);
    expect(parts).toEqual([
      ["Name", "ES"],
      ["Alder", 30],
      ["Birch", 0],
      ["Cedar", expect.closeTo(12, 9)],
    ]);
  });
});
