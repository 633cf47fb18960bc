// The ways in which each live name can default: one, or one for each level of recovery (Krekel, 2008).
import { defaultProbability } from "../market/curve";
import { scaledLevels } from "../market/recovery-levels";
import type { ResolvedUnderlying } from "../market/underlying";
import type { OnDefault, Total } from "../products/payoff";
import { type LiveNames, insideUnitInterval, liveNames } from "./live-names";

/** The live names, with a row for each level of recovery. A row's probability is of that level or a lower one. */
export interface Outcomes extends LiveNames {
  /** The rows of one name. */
  readonly levels: number;
  /** For each row, its name's place in the pool, and its recovery. */
  readonly owners: readonly number[];
  readonly recoveries: readonly number[];
  /** For each level, the part of a default's probability that is at or below it. */
  readonly cumulative: readonly number[];
}

/** A sum of shares can pass a round strike by rounding alone. Times this, it does not. */
export const SHORT_OF_ROUNDING = 1 - 1e-12;

export function outcomesOf({
  obligors,
  recoveryLevels,
}: Pick<ResolvedUnderlying, "obligors" | "recoveryLevels">): Outcomes {
  const { names, positions } = liveNames(obligors);
  if (!recoveryLevels) {
    const recoveries = names.map(({ recovery }) => recovery);
    return { names, positions, levels: 1, owners: positions, recoveries, cumulative: [1] };
  }
  let below = 0;
  return {
    names,
    positions,
    levels: recoveryLevels.length,
    owners: positions.flatMap((position) => recoveryLevels.map(() => position)),
    recoveries: names.flatMap(({ recovery }) => scaledLevels(recoveryLevels, recovery)),
    cumulative: recoveryLevels.map(({ weight }) => (below += weight)),
  };
}

/** What each row adds to a total. */
export function rowAmounts({ owners, recoveries }: Outcomes, { amount }: Pick<Total, "amount">): number[] {
  return recoveries.map((recovery, row) => amount(owners[row], recovery));
}

/** What each live name adds at its own recovery, which is the mean of its levels'. */
export function nameAmounts({ names, positions }: LiveNames, amount: OnDefault): number[] {
  return names.map(({ recovery }, i) => amount(positions[i], recovery));
}

/** The derivative of that by the recovery. */
export function amountsByRecovery({ positions }: LiveNames, amount: OnDefault): number[] {
  return positions.map((position) => amount(position, 1) - amount(position, 0));
}

export function rowProbabilities({ cumulative }: Outcomes, probabilities: readonly number[]): readonly number[] {
  if (cumulative.length === 1) return probabilities;
  return probabilities.flatMap((probability) => cumulative.map((part) => insideUnitInterval(part * probability)));
}

/** How often each row is among the defaults by `time`. */
export function rowChances({ names, cumulative }: Outcomes, time: number): number[] {
  return names.flatMap(({ hazard }) =>
    cumulative.map((part, level) => (part - (cumulative[level - 1] ?? 0)) * defaultProbability(hazard, time)),
  );
}

/** The sum if every name defaults. Amounts run one way through a name's rows. */
export function largestSum(amounts: readonly number[], levels: number): number {
  let sum = 0;
  for (let first = 0; first < amounts.length; first += levels) {
    sum += Math.max(amounts[first], amounts[first + levels - 1]);
  }
  return sum;
}
