// npm run bench:limits -- [part of a name …]
// Time and peak memory at ten times the usual sizes, at the limits and past them. Each case is one call, in a new
// process, so both figures include starting the workers and holding the arguments.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { call } from "../../dist/node/index.js";
import { factorRows } from "../support/histories.js";
import { DATED, loanTranches, scenariosOf, SKEW, tradesOn, universeOf } from "./desk.js";
import { digits, isWanted, printRow } from "./measure.js";
import { ATTACH, DETACH, hazardRamp, hazardTable } from "./portfolios.js";

const hazards = (names) => hazardRamp(names, 0.002, 0.03);
const alike = (names) => hazardTable(hazards(names), 0);
const curves = (names) => [
  ["1Y", "3Y", "5Y", "7Y", "10Y"],
  ...hazards(names).map((hazard) => [0.6, 0.8, 1, 1.1, 1.2].map((shape) => 6000 * hazard * shape)),
];
const unequal = (names) => [
  ["Hazard", "Notional", "Recovery"],
  ...hazards(names).map((hazard, i) => [hazard, 10 + 5 * Math.sin(i), 0.4 + 0.15 * Math.cos(3 * i)]),
];
const book = (names) => [["Notional", "PD"], ...hazards(names).map((chance, i) => [1 + (i % 17), chance])];
const history = (rows, series) => factorRows({ rows, loadings: hazardRamp(series, 0.4, 0.8), nu: 4 });
const onLargeBook = (name) => [
  name,
  tradesOn(500, ["3Y", "5Y", "7Y", "10Y"]),
  universeOf(500, () => 0),
  0.03,
  SKEW,
  DATED,
];
const axis = (name, low, high) => [name, ...hazardRamp(100, low, high)];
const mezzanine = (name, names, ...rest) => [name, names, 0.03, 0.07, 5, 0.03, ...rest];
const simulated = (paths) => ["BASKET.SPREAD", alike(10), 1, 5, 0.03, 0.3, `method=montecarlo; paths=${paths}`];

const CASES = {
  "Two names": () => mezzanine("CDO.TRANCHE", alike(2), 0.3),
  "1,250 dated curves, six tranches": () => ["CDO.PRICE", curves(1250), ATTACH, DETACH, 5, 0.03, 0.3, DATED],
  "1,250 dated curves, hedges": () => mezzanine("CDO.RISK", curves(1250), 0.3, DATED),
  "2,000 names, every rank": () => ["BASKET.SPREAD", alike(2000), "all", 5, 0.03, 0.3],
  "2,000 names, t": () => mezzanine("CDO.TRANCHE", alike(2000), "t(rho=0.3, nu=4)"),
  "2,000 unequal names, tranche": () => mezzanine("CDO.TRANCHE", unequal(2000), 0.3),
  "2,000 unequal names, rank 100": () => ["BASKET.SPREAD", unequal(2000), 100, 5, 0.03, 0.3],
  "2,000 unequal names, losses": () => ["CDO.LOSS", unequal(2000), 5, 0.3],
  "2,000 names, hedges": () => mezzanine("CDO.RISK", alike(2000), 0.3),
  "100 years": () => ["CDO.TRANCHE", alike(125), ATTACH, DETACH, 100, 0.03, 0.3],
  "20,000 loans, by name": () => ["RISK.CREDIT", book(20_000), 1, 0.2, "by=name"],
  "50,000 loans in sectors, three tranches": () => loanTranches(50_000, 0),
  "10,000 trades, prices": () => onLargeBook("BOOK.PRICE"),
  "10,000 trades, risk": () => onLargeBook("BOOK.RISK"),
  "1,000 scenarios of 50 trades": () => [
    "BOOK.STRESS",
    tradesOn(5),
    universeOf(5, () => 0),
    0.03,
    0.3,
    scenariosOf(1000),
  ],
  "A grid of 100 × 100 markets": () => [
    "CDO.GRID",
    alike(500),
    0.03,
    0.07,
    5,
    0.03,
    0.3,
    axis("shift", 0, 99),
    axis("recovery", 0.1, 0.6),
  ],
  "1 million paths": () => simulated(1e6),
  "100 million paths": () => simulated(1e8),
  "10 series of 10,000 rows, full t": () => ["COPULA.FIT", history(10_000, 10), "t"],
  "500 series of 4,000 rows, one factor": () => ["COPULA.FIT", history(4000, 500), "t", "structure=factor"],
  "Refused: a basket of 2,001 names": () => ["BASKET.SPREAD", alike(2001), 1, 5, 0.03, 0.3],
  "Refused: a million names": () => mezzanine("CDO.TRANCHE", alike(1e6), 0.3),
  "Refused: 50,001 loans": () => ["RISK.CREDIT", book(50_001), 1, 0.2],
  "Refused: 501 series": () => ["COPULA.FIT", history(1000, 501), "gaussian"],
  "Refused: 2,100,000 cells of data": () => ["COPULA.FIT", history(21_000, 100), "gaussian"],
  "Refused: 2 billion paths": () => simulated(2e9),
  "Refused: 101 years": () => ["CDO.TRANCHE", alike(125), 0, 0.03, 101, 0.03, 0.3],
  "Refused: a sample of 300,000 cells": () => ["COPULA.SAMPLE", 0.3, 30_000, null, "dimension=10"],
};

async function measure(name) {
  const args = CASES[name]();
  const start = performance.now();
  const outcome = await call(...args).then(
    () => "",
    ({ message }) => message,
  );
  printRow(name, digits(performance.now() - start), digits(process.resourceUsage().maxRSS / 1024), outcome);
}

if (process.env.LIMITS_CASE) await measure(process.env.LIMITS_CASE);
else {
  printRow("Case", "ms", "MB", "Error");
  for (const name of Object.keys(CASES).filter(isWanted)) {
    const env = { ...process.env, LIMITS_CASE: name };
    spawnSync(process.execPath, [fileURLToPath(import.meta.url)], { env, stdio: "inherit" });
  }
}
