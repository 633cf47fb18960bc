import { Refusal } from "../errors";
import type { NameQuote } from "./quotes";

/** Krekel's (2008) recoveries, ascending: the lowest goes with the lowest latent values. Weights add up to 1. */
export interface RecoveryLevel {
  readonly recovery: number;
  readonly weight: number;
}

/** Recoveries this close are one. */
export const SAME_RECOVERY = 1e-9;

export function meanRecovery(levels: readonly RecoveryLevel[]): number {
  return levels.reduce((sum, { recovery, weight }) => sum + weight * recovery, 0);
}

/** The levels of one name, scaled so that their mean is its recovery and its quotes still hold. */
export function scaledLevels(levels: readonly RecoveryLevel[], own: number): number[] {
  const mean = meanRecovery(levels);
  return levels.map(({ recovery }) => (Math.abs(own - mean) <= SAME_RECOVERY ? recovery : (recovery * own) / mean));
}

export function checkLevelsScale(levels: readonly RecoveryLevel[], names: readonly NameQuote[]): void {
  const odd = names.find(
    ({ defaulted, recovery }) => !defaulted && !(scaledLevels(levels, recovery).at(-1)! <= 1 + SAME_RECOVERY),
  );
  if (!odd) return;
  const shown = (value: number): number => Number(value.toPrecision(7));
  throw new Refusal({
    argument: "recovery_levels",
    label: odd.label,
    problem:
      `their mean is ${shown(meanRecovery(levels))}, and scaled to the recovery of ${odd.label}, ${shown(odd.recovery)}, ` +
      "the highest would pass 100%. Write levels that lie closer to their mean.",
  });
}
