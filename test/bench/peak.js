// How close the recursion comes to the fastest arithmetic that WebAssembly can do on this processor.
import asc from "assemblyscript/asc";
import { loadSource } from "../../tooling/load-source.js";

const CHAINS = 12;
const ROUNDS = 40_000;
const [NAMES, NODES] = [500, 16];

/** Independent chains of multiplications and additions in registers, in the recursion's own mix. */
async function compileChains() {
  const each = (line) => Array.from({ length: CHAINS }, (_, j) => line(j)).join("\n");
  const source = `export function run(rounds: i32, seed: f64): f64 {
    const step = f64x2.splat(seed);
    ${each((j) => `let x${j} = f64x2.splat(seed + ${j});`)}
    for (let round = 0; round < rounds; round++) {
      ${each((j) => `x${j} = f64x2.${j % 2 ? "add" : "mul"}(x${j}, step);`)
        .concat("\n")
        .repeat(4)}
    }
    let sum: f64 = 0;
    ${each((j) => `sum += f64x2.extract_lane(x${j}, 0);`)}
    return sum;
  }`;
  const { binary } = await asc.compileString(source, { optimizeLevel: 3, enable: ["simd"], runtime: "stub" });
  const { instance } = await WebAssembly.instantiate(binary);
  return { operations: 2 * 4 * CHAINS * ROUNDS, run: () => instance.exports.run(ROUNDS, 1) };
}

/** The recursion over every state, with nothing trimmed: nine operations for each state and four names. */
async function prepareRecursion() {
  const { loadKernels, prepareKernels, NORMAL_LINK } = await loadSource("test/bench/kernel-entry.js");
  await loadKernels("simd");
  const fill = (length, value) => new Array(length).fill(value);
  const line = { link: NORMAL_LINK, terms: [{ share: 1, offsets: fill(NAMES, 0), slopes: fill(NAMES, 0) }] };
  const workspace = prepareKernels(line, { points: fill(NODES, 0), weights: fill(NODES, 1), checks: fill(NODES, 0) });
  const [work, out] = [workspace.zeros(8 * NAMES + 91), workspace.zeros(2 * NAMES + 2)];
  const states = (NAMES / 4) * (NAMES / 2 + 3);
  return { operations: 9 * states * NODES, run: () => workspace.kernels.sumCounts(NAMES + 1, -1, 0, work, out) };
}

const sides = [await compileChains(), await prepareRecursion()];
const best = sides.map(() => 0);
for (let turn = 0; turn < 30_000; turn++) {
  sides.forEach(({ operations, run }, side) => {
    const start = performance.now();
    run();
    best[side] = Math.max(best[side], operations / (performance.now() - start) / 1e6);
  });
}
console.log(`Peak: ${best[0].toFixed(1)} billion operations a second.`);
console.log(`Recursion: ${best[1].toFixed(1)} billion, which is ${Math.round((100 * best[1]) / best[0])}% of it.`);
