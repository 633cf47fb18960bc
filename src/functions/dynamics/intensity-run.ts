// Fits the intensity model to a history, and runs its paths on all workers.
import type { StatedIntensities } from "../../cells/dynamics/intensity";
import type { Copula } from "../../engine/copulas/copula";
import { type IntensityModel, stepCounts } from "../../engine/dynamics/intensity/model";
import { addTally, defaultEstimate, emptyTally, type Extra, type Tally } from "../../engine/dynamics/intensity/tally";
import type { MarginLaw } from "../../engine/dynamics/intensity/margins";
import { firstInadmissible } from "../../engine/dynamics/intensity/changes";
import { DeskError, inArgument } from "../../engine/errors";
import type { Estimate, Job } from "../../runtime/task";
import { INTENSITY_TASK, STABLE_CHANGES_TASK } from "../../runtime/tasks/dynamics";
import { FIT_COPULA } from "../../runtime/tasks/fitting";
import { blockLength, runBlocks } from "../simulation/blocks";

/** A block makes about this many changes of one name's intensity, which dwarfs the cost of sending it. */
const CHANGES_PER_BLOCK = 1e6;
const BLOCK_PATHS = { fewest: 25, most: 5000 };
/** An error from fewer paths is too unsure to stop on. */
const FEWEST_PATHS_TO_STOP = 1000;

async function fitMargins(job: Job, { margins, changes, labels }: StatedIntensities): Promise<MarginLaw[]> {
  if (margins === "empirical") return changes.map((own) => ({ kind: "empirical", values: own.slice().sort() }));
  const fits = changes.map((own, name) => job.run(STABLE_CHANGES_TASK, { changes: own, label: labels[name] }));
  return (await Promise.all(fits)).map((parameters) => ({ kind: "stable", ...parameters }));
}

async function fitDependence(job: Job, { dependence, changes, labels }: StatedIntensities): Promise<Copula> {
  if ("copula" in dependence) return dependence.copula;
  // A rise is a step towards default, which is the lower tail.
  const observations = { labels, series: changes.map((own) => own.map((change) => -change)), uniform: false };
  return (await job.run(FIT_COPULA, { ...dependence, observations, method: "mpl", margins: "normal" })).copula;
}

function checkAdmissible({ changes, jumps, intensities }: IntensityModel, labels: readonly string[]): void {
  const stuck = labels[firstInadmissible(changes, intensities)];
  if (stuck !== undefined) {
    throw new DeskError(
      `history: every change of ${stuck} is too large for its last spread, so truncation leaves none. Write changes=log.`,
    );
  }
  const spared = jumps && labels[firstInadmissible(jumps, intensities)];
  if (spared === undefined) return;
  throw new DeskError(
    `option jump: every jump is too large for the spread of ${spared}, so truncation leaves none. ` +
      `Write a smaller one${jumps?.truncation === "both" ? ", or jump_truncate=lower" : ""}.`,
  );
}

export async function fitIntensityModel(job: Job, stated: StatedIntensities, horizon: number): Promise<IntensityModel> {
  // Otherwise the progress of a fit would pass for that of the whole job.
  job.report({ fraction: 0 });
  const [margins, copula] = await Promise.all([fitMargins(job, stated), fitDependence(job, stated)]).catch((error) => {
    throw inArgument(error, "data", "history");
  });
  const changes = { kind: stated.kind, truncation: stated.truncation, margins, copula };
  const model = {
    intensities: stated.intensities,
    changes,
    jumps: stated.jumps?.(changes),
    step: stated.step,
    horizon,
  };
  checkAdmissible(model, stated.labels);
  return model;
}

function leastSure(tally: Tally, labels: readonly string[]): Estimate {
  return labels
    .map((label, name) => ({ label: `PD of ${label}`, ...defaultEstimate(tally, name) }))
    .reduce((worst, estimate) => (estimate.error > worst.error ? estimate : worst));
}

export async function runIntensityModel(
  job: Job,
  model: IntensityModel,
  extra: Extra,
  { paths, seed, tolerance, labels }: StatedIntensities,
): Promise<Tally> {
  const affordable = Math.floor(CHANGES_PER_BLOCK / (labels.length * stepCounts(model).all));
  const size = Math.min(Math.max(affordable, BLOCK_PATHS.fewest), BLOCK_PATHS.most);
  const tally = emptyTally(model, extra);
  await runBlocks(job, {
    task: INTENSITY_TASK,
    count: Math.ceil(paths / size),
    request: (block) => ({ model, extra, seed, block, paths: blockLength(paths, size, block) }),
    merge: (part) => addTally(tally, part),
    progress: (fraction) => ({ fraction, estimate: leastSure(tally, labels) }),
    isEnough:
      tolerance === undefined
        ? undefined
        : () => tally.paths >= FEWEST_PATHS_TO_STOP && leastSure(tally, labels).error <= tolerance,
  });
  return tally;
}
