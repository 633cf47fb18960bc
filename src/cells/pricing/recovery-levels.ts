import { DeskError } from "../../engine/errors";
import type { StatedName } from "../../engine/market/quotes";
import type { RecoveryLevel } from "../../engine/products/tranche";
import { type Cell, quoteCell } from "../cell";
import { readNumbers } from "../numbers";
import type { Option, Options } from "../options";

const MOST_LEVELS = 20;
/** Thirds and the like are written with a few digits. */
const WRITTEN_ROUNDING = 1e-6;

function readFractions(cell: Cell, where: string): number[] {
  const fractions = readNumbers(cell, where);
  if (fractions.length <= MOST_LEVELS && fractions.every((value) => value >= 0 && value <= 1)) return fractions;
  throw new DeskError(
    `${where}: found ${quoteCell(cell)}. Write up to ${MOST_LEVELS} fractions with spaces between them, such as 0.1 0.4 0.7.`,
  );
}

export const RECOVERY_LEVELS: Option<number[]> = {
  key: "recovery_levels",
  help: "The recoveries that a default can have, such as 0.1 0.4 0.7. The lowest goes with the worst markets.",
  read: readFractions,
};

export const RECOVERY_WEIGHTS: Option<number[]> = {
  key: "recovery_weights",
  help: "The chance of each recovery level. The mean level must be the names' recovery.",
  read: readFractions,
};

const shown = (value: number): number => Number(value.toPrecision(7));

/** Levels must leave each name's expected loss as its quotes have it. */
export function checkMeanRecovery(levels: readonly RecoveryLevel[], names: readonly StatedName[]): void {
  const mean = levels.reduce((sum, { recovery, weight }) => sum + weight * recovery, 0);
  const odd = names.find(({ defaulted, recovery }) => !defaulted && Math.abs(recovery - mean) > 1e-9);
  if (!odd) return;
  throw new DeskError(
    `option recovery_levels: their mean is ${Number(mean.toPrecision(10))}, but the recovery of ${odd.label} is ` +
      `${shown(odd.recovery)}. Write levels and recovery_weights whose mean is every name's recovery.`,
  );
}

export function readRecoveryLevels(options: Options, names: readonly StatedName[]): RecoveryLevel[] | undefined {
  const [recoveries, weights] = [options.get(RECOVERY_LEVELS), options.get(RECOVERY_WEIGHTS)];
  if (!recoveries && !weights) return undefined;
  if (!recoveries || !weights || recoveries.length !== weights.length) {
    throw new DeskError(
      `options: found ${recoveries?.length ?? "no"} recovery_levels and ${weights?.length ?? "no"} recovery_weights. ` +
        "Write one weight for each level.",
    );
  }
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  if (Math.abs(total - 1) > WRITTEN_ROUNDING * weights.length) {
    throw new DeskError(`option recovery_weights: they add up to ${shown(total)}. Write weights that add up to 1.`);
  }
  const levels = recoveries
    .map((recovery, j) => ({ recovery, weight: weights[j] / total }))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => a.recovery - b.recovery);
  checkMeanRecovery(levels, names);
  return levels;
}
