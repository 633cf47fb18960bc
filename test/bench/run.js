// npm run bench -- [part of a name …] [--seconds 1.5] [--peers FOLDER]
// Times every workload through call(), uncached, in turns with the yardstick, since a machine's speed drifts.
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { call } from "../../dist/node/index.js";
import { PEERS, loadYardstick } from "./peers.js";

const { values: flags, positionals: wanted } = parseArgs({
  allowPositionals: true,
  options: {
    seconds: { type: "string", default: "1.5" },
    peers: { type: "string", default: fileURLToPath(new URL("../../../shared/peers", import.meta.url)) },
  },
});
const budget = 1000 * Number(flags.seconds);
/** Each side runs for about this many milliseconds before the other has its turn. */
const BURST = 20;

const folder = new URL("workloads/", import.meta.url);
const files = readdirSync(folder).sort((a, b) => (b === "pricing.js") - (a === "pricing.js"));
const workloads = (await Promise.all(files.map((file) => import(new URL(file, folder))))).flatMap(
  (each) => each.default,
);
const yardstick = await loadYardstick(flags.peers);

const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];
const digits = (value) => Number(value.toPrecision(3)).toLocaleString("en-US", { maximumSignificantDigits: 3 });

let turns = 0;
const callOf = (workload) => () => {
  const args = workload.args(++turns);
  return () => call(...args);
};

/** `prepare` makes the arguments, off the clock, and returns the work. */
async function burst(prepare, times) {
  for (const end = performance.now() + BURST; performance.now() < end;) {
    const work = prepare();
    const start = performance.now();
    await work();
    times.push(performance.now() - start);
  }
}

/** The median milliseconds of each side. The first half of the time warms the compiler up, and is not counted. */
async function race(sides) {
  let times;
  for (const leastRounds of [1, 3]) {
    times = sides.map(() => []);
    for (let round = 0, end = performance.now() + budget / 2; round < leastRounds || performance.now() < end; round++) {
      for (const [side, prepare] of sides.entries()) await burst(prepare, times[side]);
    }
  }
  return times.map(median);
}

const printRow = (name, ...cells) =>
  console.log(
    name.padEnd(42) +
      cells
        .map((cell) => cell.padEnd(11))
        .join(" ")
        .trimEnd(),
  );

async function report(workload) {
  const { name, against, limit, args, error } = workload;
  const other = against ? callOf(workloads.find((each) => each.name === against)) : yardstick && (() => yardstick);
  const [time, otherTime] = await race([callOf(workload), other].filter(Boolean));
  const ratio = otherTime && time / otherTime;
  const notes = [
    against && `against ${against}`,
    ratio > limit && "MISSED",
    await error?.(await call(...args(0)), call),
  ];
  printRow(
    name,
    digits(time),
    ratio ? digits(ratio) : "",
    limit ? digits(limit) : "",
    notes.filter(Boolean).join("; "),
  );
}

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`);
if (yardstick) console.log(`Ratios are to the yardstick's W2, now ${digits((await race([() => yardstick]))[0])} ms.\n`);
else console.log(`There is no baseline.mjs in ${flags.peers}, so there are no ratios to it.\n`);
printRow("Workload", "ms", "Ratio", "At most", "Error");
for (const workload of workloads) {
  if (wanted.length === 0 || wanted.some((part) => workload.name.includes(part))) await report(workload);
}

for (const [peer, runPeer] of wanted.length === 0 ? Object.entries(PEERS) : []) {
  const found = runPeer(flags.peers);
  console.log(typeof found === "string" ? `\n${peer} was not run: ${found}.` : `\n${peer}`);
  for (const { case: name, ms } of typeof found === "string" ? [] : found) printRow(name, digits(ms));
}
