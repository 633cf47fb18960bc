// The other libraries' benchmarks, each of which prints one JSON object a line. Only R's is kept in this project.
import { spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { workloads } from "./measure.js";
import { INDEX_HAZARDS } from "./portfolios.js";

const ONE_THREAD = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };

const run = (command, ...args) => spawnSync(command, args, { encoding: "utf8", env: ONE_THREAD });
const timesIn = ({ stdout }) =>
  stdout
    .split("\n")
    .filter((line) => line.startsWith("{"))
    .map((line) => JSON.parse(line));

/** Runs the yardstick's W2 once. Undefined where it is absent. */
export async function loadYardstick(folder) {
  const file = join(folder, "baseline.mjs");
  if (!existsSync(file)) return undefined;
  const { allTranches } = await import(pathToFileURL(file).href);
  return () => allTranches(INDEX_HAZARDS);
}

function financePy(folder) {
  const script = join(folder, "financepy_bench.py");
  if (!existsSync(script)) return "its benchmark is not here";
  const ran = run("python3", script);
  return ran.status === 0 ? timesIn(ran) : "python3 cannot run it (pip install financepy)";
}

function quantLib(folder) {
  const [source, program] = [join(folder, "quantlib_bench.cpp"), join(tmpdir(), "quantlib-bench")];
  if (!existsSync(source)) return "its benchmark is not here";
  if (run("g++", "-O2", "-std=c++17", source, "-lQuantLib", "-o", program).status !== 0) {
    return "g++ cannot build it (apt install g++ libquantlib0-dev libboost-dev)";
  }
  return ["w1", "w2", "w3", "w4"].flatMap((workload) => timesIn(run(program, workload)));
}

/** R fits the very rows that our side does. */
function rCopula() {
  if (run("Rscript", "-e", "library(copula)").status !== 0) return "Rscript cannot load it (r-copula on conda-forge)";
  const [script, file] = [fileURLToPath(new URL("fit-copula.R", import.meta.url)), join(tmpdir(), "w5-history.csv")];
  return workloads
    .filter(({ name }) => name.startsWith("W5"))
    .flatMap(({ name, args }) => {
      const [, rows, family, options] = args(0);
      writeFileSync(file, rows.join("\n") + "\n");
      return timesIn(run("Rscript", script, name, family, options.includes("exchangeable") ? "ex" : "un", file));
    });
}

/** Each gives its times, or says why it has none. */
export const PEERS = { FinancePy: financePy, QuantLib: quantLib, "R copula": rCopula };
