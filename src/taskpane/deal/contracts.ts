import { copulaNames, modelOf } from "../../cells/pricing/read";
import { readRanks } from "../../cells/ranks";
import { type TranchePoints, readTranches } from "../../cells/tranches";
import { findFunction } from "../../functions/desk";
import { formatNumber, formatPercent } from "../parts/format";
import { type Inputs, attempt } from "./inputs";

/** One tranche, or one rank of a basket. */
export interface Contract {
  readonly label: string;
  readonly prefix: "CDO" | "BASKET";
  /** The arguments that pick it out, by parameter name. */
  readonly terms: Readonly<Record<string, number | string>>;
  readonly tranche?: TranchePoints;
  readonly ranks?: readonly [first: number, last: number];
}

function tranchesOf({ ranges: { attach, detach } }: Inputs): Contract[] {
  if (!attach || !detach) return [];
  return readTranches(attach, detach).tranches.map((tranche) => ({
    label: `Tranche ${formatNumber(100 * tranche.attach)}–${formatPercent(tranche.detach)}`,
    prefix: "CDO",
    terms: { ...tranche },
    tranche,
  }));
}

function ranksOf({ ranges: { rank } }: Inputs, names: number): Contract[] {
  if (!rank) return [];
  return readRanks(rank, names).layers.map(({ first, last }) => ({
    label: first === last ? `Rank ${first}` : `Ranks ${first} to ${last}`,
    prefix: "BASKET",
    terms: { rank: first === last ? first : `${first}..${last}` },
    ranks: [first, last],
  }));
}

/** The swaps that a call is about. None for a note, or where the copula has a parameter still to be found. */
export function contractsOf(inputs: Inputs): Contract[] {
  const { portfolio, market, copula, ranges, written } = inputs;
  if (!portfolio || !market || !copula || ranges.interest || written.has("interest") || ranges.down) return [];
  const read = (): Contract[] => {
    modelOf({ copula, names: copulaNames(portfolio) });
    return [...tranchesOf(inputs), ...ranksOf(inputs, portfolio.names.length)];
  };
  return attempt(read) ?? [];
}

/** Options that shape a result, and would change the layout that the charts read. */
const LAYOUT_OPTIONS = ["columns", "show", "by"];

/** A chart needs neither the cell's accuracy nor the hours that it may take. */
const EFFORT_OPTIONS = ["method", "paths", "tolerance"];

/** The deal as its charts price it. */
export function withUsualEffort(inputs: Inputs): Inputs {
  return { ...inputs, written: new Map([...inputs.written].filter(([key]) => !EFFORT_OPTIONS.includes(key))) };
}

/** The arguments that ask another function about the same deal. `changes` replace arguments, or add options. */
export function argumentsFor(name: string, { ranges, written }: Inputs, changes: Record<string, unknown>): unknown[] {
  const { parameters, options } = findFunction(name);
  const isArgument = (key: string): boolean => parameters.some((parameter) => parameter.name === key);
  const pairs = options.flatMap(({ key }) => {
    const value = changes[key] ?? (LAYOUT_OPTIONS.includes(key) ? undefined : written.get(key));
    return value === undefined || isArgument(key) ? [] : [[key, value]];
  });
  return [...parameters.map((parameter) => changes[parameter.name] ?? ranges[parameter.name]), pairs];
}
