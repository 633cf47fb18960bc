// npm run bench -- [part of a workload's or a peer's name …] [--seconds 3]
// Times every workload through call(), uncached. Two that are compared take turns, since a machine's speed drifts.
import { availableParallelism, cpus } from "node:os";
import { call } from "../../dist/node/index.js";
import { digits, inProcess, isWanted, printRow, race, workloads } from "./measure.js";
import { PEERS } from "./peers/index.js";

const named = (name) => workloads.find((workload) => workload.name === name);

let turns = 0;
const callOf = (workload) =>
  inProcess(() => {
    const args = workload.args(++turns);
    return () => call(...args);
  });

async function report(workload) {
  const { name, against, limit, args, error } = workload;
  const other = against && callOf(named(against));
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
printRow("Workload", "ms", "Ratio", "At most", "Error");
for (const workload of workloads) {
  if (isWanted(workload.name)) await report(workload);
}

/** The workload that a peer's case matches. Simulations are compared by the path, for one thread. */
function matchOf(name) {
  if (named(name)) return { own: name, scale: 1 };
  const [, paths] = /^W3 .*?(\d+) paths/.exec(name) ?? [];
  if (!paths) return { own: name.slice(0, 2), scale: 1 };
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
  printRow(peer, "ms", "Times ours");
  for (const { case: name, ms, result, logLikelihood } of found) {
    const match = matchOf(name);
    const [own] = await race([callOf(named(match.own))]);
    const note = logLikelihood ? await compareFits(named(name), logLikelihood) : `first result ${digits(result)}`;
    printRow(name, digits(ms), digits(ms / (own * match.scale)), "", note);
  }
}

for (const [peer, runPeer] of Object.entries(PEERS)) {
  if (isWanted(peer)) await reportPeer(peer, runPeer());
}
