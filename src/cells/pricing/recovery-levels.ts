import { DeskError } from "../../engine/errors";
import type { RecoveryLevel } from "../../engine/market/recovery-levels";
import type { Underlying } from "../../engine/market/underlying";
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
  help: "The chance of each recovery level. Each name's levels are scaled so that their mean is its recovery.",
  read: readFractions,
};

const shown = (value: number): number => Number(value.toPrecision(7));

function readRecoveryLevels(options: Options): RecoveryLevel[] | undefined {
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
  return recoveries
    .map((recovery, j) => ({ recovery, weight: weights[j] / total }))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => a.recovery - b.recovery);
}

export function withRecoveryLevels(underlying: Underlying, options: Options): Underlying {
  const recoveryLevels = readRecoveryLevels(options);
  return recoveryLevels ? { ...underlying, pool: { ...underlying.pool, recoveryLevels } } : underlying;
}
