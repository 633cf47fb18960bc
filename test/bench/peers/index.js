// The other libraries' benchmarks, each of which prints one JSON object a line.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { workloads } from "../measure.js";

const ONE_THREAD = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const run = (command, ...args) => spawnSync(command, args, { encoding: "utf8", env: ONE_THREAD });

function outputOf({ status, stdout, stderr }) {
  if (status !== 0) throw new Error(stderr);
  return stdout;
}

const timesIn = (finished) =>
  outputOf(finished)
    .split("\n")
    .flatMap((line) => (line.startsWith("{") ? JSON.parse(line) : []));

function withScratch(name, use) {
  const folder = mkdtempSync(join(tmpdir(), "peer-"));
  try {
    return use(join(folder, name));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function financePy() {
  if (run("python3", "-c", "import financepy").status !== 0) return "python3 cannot import it (pip install financepy)";
  return timesIn(run("python3", here("financepy_times.py")));
}

function quantLib() {
  const source = ["-std=c++17", here("quantlib.cpp")];
  if (run("g++", "-M", ...source).status !== 0)
    return "g++ cannot find its headers (apt install g++ libquantlib0-dev libboost-dev)";
  return withScratch("quantlib", (program) => {
    outputOf(run("g++", "-O2", ...source, "-lQuantLib", "-o", program));
    return timesIn(run(program));
  });
}

/** R fits the very rows that our side does. */
function rCopula() {
  if (run("Rscript", "-e", "library(copula)").status !== 0)
    return 'Rscript cannot load it (install.packages("copula"))';
  return workloads
    .filter(({ name }) => name.startsWith("W5"))
    .flatMap(({ name, args }) =>
      withScratch("history.csv", (file) => {
        const [, rows, family, options] = args(0);
        writeFileSync(file, rows.join("\n") + "\n");
        const structure = options.includes("exchangeable") ? "ex" : "un";
        return timesIn(run("Rscript", here("fit-copula.R"), name, family, structure, file));
      }),
    );
}

/** Each gives its times, or says why it has none. */
export const PEERS = { FinancePy: financePy, QuantLib: quantLib, "R copula": rCopula };
