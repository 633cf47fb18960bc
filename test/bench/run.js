// npm run bench -- [part of a name …] [--seconds 3] [--peers FOLDER]
// Times every workload through call(), uncached, in turns with the yardstick, since a machine's speed drifts.
import { cpus } from "node:os";
import { call } from "../../dist/node/index.js";
import { digits, flags, inProcess, isWanted, printRow, race, wanted, workloads } from "./measure.js";
import { PEERS, loadYardstick } from "./peers.js";

const yardstickW2 = await loadYardstick(flags.peers);
const yardstick = yardstickW2 && inProcess(() => yardstickW2);

let turns = 0;
const callOf = (workload) =>
  inProcess(() => {
    const args = workload.args(++turns);
    return () => call(...args);
  });

async function report(workload) {
  const { name, against, limit, args, error } = workload;
  const other = against ? callOf(workloads.find((each) => each.name === against)) : yardstick;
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

for (const [peer, runPeer] of wanted.length === 0 ? Object.entries(PEERS) : []) {
  const found = runPeer(flags.peers);
  console.log(typeof found === "string" ? `\n${peer} was not run: ${found}.` : `\n${peer}`);
  for (const { case: name, ms } of typeof found === "string" ? [] : found) printRow(name, digits(ms));
}
