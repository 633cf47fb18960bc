import type { Distribution } from "../../engine/pricing/distribution";
import type { ResultColumn } from "../columns";

export interface DistributionRow {
  readonly value: number;
  readonly probability: number;
  readonly atMost: number;
  readonly atLeast: number;
  /** The standard error of a simulated probability. */
  readonly error?: number;
}

const ERROR: ResultColumn<DistributionRow> = { header: "Error", value: ({ error }) => error, onRequest: true };

export const DEFAULTS_COLUMNS: readonly ResultColumn<DistributionRow>[] = [
  { header: "Defaults", value: ({ value }) => value },
  { header: "Exactly", value: ({ probability }) => probability },
  { header: "AtLeast", value: ({ atLeast }) => atLeast },
  ERROR,
];

export const LOSS_COLUMNS: readonly ResultColumn<DistributionRow>[] = [
  { header: "Loss", value: ({ value }) => value },
  { header: "Probability", value: ({ probability }) => probability },
  { header: "Cumulative", value: ({ atMost }) => atMost },
  ERROR,
];

/** Each running total is summed from its small end, and all are scaled so that the totals end at exactly 1. */
export function distributionRows({ values, probabilities, errors }: Distribution): DistributionRow[] {
  let [below, above] = [0, 0];
  const atMost = probabilities.map((probability) => (below += probability));
  const atLeast = probabilities
    .toReversed()
    .map((probability) => (above += probability))
    .reverse();
  return values.map((value, k) => ({
    value: Number(value.toPrecision(15)),
    probability: probabilities[k] / below,
    atMost: atMost[k] / below,
    atLeast: atLeast[k] / above,
    error: errors?.[k],
  }));
}

/** A row for every count from 0, including those that earlier defaults rule out. */
export function defaultsRows(distribution: Distribution): DistributionRow[] {
  const passed = Array.from({ length: distribution.values[0] }, (_, value) => ({
    value,
    probability: 0,
    atMost: 0,
    atLeast: 1,
  }));
  return [...passed, ...distributionRows(distribution)];
}
