// What the benchmarks in Node and in the browser share.
import { readdirSync } from "node:fs";
import { parseArgs } from "node:util";
import { parseNumber } from "office-addin-cli";

const { values, positionals: wanted } = parseArgs({
  allowPositionals: true,
  options: { seconds: { type: "string", default: "3" } },
});
const seconds = parseNumber(values.seconds, "--seconds takes a number.");
export const isWanted = (name) => wanted.length === 0 || wanted.some((part) => name.includes(part));

const folder = new URL("workloads/", import.meta.url);
const files = readdirSync(folder).sort((a, b) => (b === "pricing.js") - (a === "pricing.js"));
export const workloads = (await Promise.all(files.map((file) => import(new URL(file, folder))))).flatMap(
  (each) => each.default,
);

/** Each side runs for about this many milliseconds before the other has its turn. */
export const BURST = 20;

export const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];
export const digits = (value) => Number(value.toPrecision(3)).toLocaleString("en-US", { maximumSignificantDigits: 3 });

/** A side that runs in this process. `prepare` makes the arguments, off the clock, and returns the work. */
export const inProcess = (prepare) => async (times) => {
  for (const end = performance.now() + BURST; performance.now() < end;) {
    const work = prepare();
    const start = performance.now();
    await work();
    times.push(performance.now() - start);
  }
};

/**
 * The milliseconds of each side, which adds those of one burst to the list that it is given. The first side has its
 * median, and the others their median ratio to it within a round, so that the machine's drift cancels. The first half
 * of the time warms the compiler up, and is not counted.
 */
export async function race(sides) {
  const budget = 1000 * seconds;
  let rounds;
  for (const leastRounds of [1, 3]) {
    rounds = [];
    for (const end = performance.now() + budget / 2; rounds.length < leastRounds || performance.now() < end;) {
      const times = sides.map(() => []);
      for (const [side, burst] of sides.entries()) await burst(times[side]);
      rounds.push(times.map(median));
    }
  }
  const first = median(rounds.map(([time]) => time));
  return sides.map((_, side) => first * median(rounds.map((round) => round[side] / round[0])));
}

export const printRow = (name, ...cells) =>
  console.log(
    name.padEnd(42) +
      cells
        .map((cell) => cell.padEnd(11))
        .join(" ")
        .trimEnd(),
  );
