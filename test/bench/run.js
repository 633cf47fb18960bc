// npm run bench -- [part of a workload's or a peer's name …] [--seconds 3] [--peers FOLDER]
// Times every workload through call(), uncached, in turns with the yardstick, since a machine's speed drifts.
import { availableParallelism, cpus } from "node:os";
import { call } from "../../dist/node/index.js";
import { digits, flags, inProcess, isWanted, printRow, race, workloads } from "./measure.js";
import { PEERS, loadYardstick } from "./peers.js";

const yardstickW2 = await loadYardstick(flags.peers);
const yardstick = yardstickW2 && inProcess(() => yardstickW2);

const CASE_WIDTH = 66;
const named = (name) => workloads.find((workload) => workload.name === name);

let turns = 0;
const callOf = (workload) =>
  inProcess(() => {
    const args = workload.args(++turns);
    return () => call(...args);
  });

async function report(workload) {
  const { name, against, limit, args, error } = workload;
  const other = against ? callOf(named(against)) : yardstick;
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
if (yardstick) console.log(`Ratios are to the yardstick's W2, now ${digits((await race([yardstick]))[0])} ms.\n`);
else console.log(`There is no baseline.mjs in ${flags.peers}, so there are no ratios to it.\n`);
printRow("Workload", "ms", "Ratio", "At most", "Error");
for (const workload of workloads) {
  if (isWanted(workload.name)) await report(workload);
}

/** The workload that a peer's case matches. Simulations are compared by the path, for one thread. */
function matchOf(name) {
  if (named(name)) return { own: name, scale: 1 };
  const [, paths] = /^W3 .*?(\d+) paths/.exec(name) ?? [];
  if (!paths) return { own: name.slice(0, 2), scale: 1 };
  if (/double-t|seeds|simulation only/.test(name)) return undefined;
  const own = `W3 ${name.includes("Gaussian") ? "Gaussian" : "t"}, a million paths`;
  return { own, scale: (availableParallelism() * paths) / 1e6 };
}

async function compareFits({ args }, theirs) {
  const [, ours] = (await call(...args(0))).find(([key]) => key === "LogLik");
  return `log-likelihood ${theirs.toFixed(3)}, ours ${ours.toFixed(3)}`;
}

/** A peer has a process of its own and cannot take turns, so our side is timed just after it. */
async function reportPeer(peer, found) {
  if (typeof found === "string") return console.log(`\n${peer} was not run: ${found}.`);
  console.log();
  printRow(peer.padEnd(CASE_WIDTH), "ms", "Times ours");
  for (const { case: name, ms, logLikelihood } of found.filter(({ ms }) => ms !== undefined)) {
    const match = matchOf(name);
    const [own] = match ? await race([callOf(named(match.own))]) : [];
    const note = logLikelihood ? await compareFits(named(name), logLikelihood) : "";
    printRow(name.padEnd(CASE_WIDTH), digits(ms), own ? digits(ms / (own * match.scale)) : "", "", note);
  }
}

for (const [peer, runPeer] of Object.entries(PEERS)) {
  if (isWanted(peer)) await reportPeer(peer, runPeer(flags.peers));
}
