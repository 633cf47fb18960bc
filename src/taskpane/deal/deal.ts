import type { Range } from "../../cells/cell";
import type { DateSystem } from "../../cells/date-system";
import { readOptions } from "../../cells/options";
import type { Reading } from "../../cells/reading/reading";
import { DeskError } from "../../engine/errors";
import { arrangeArguments } from "../../functions/calls/arguments";
import { type DeskFunction, isStreaming } from "../../functions/declaration";
import { findFunction } from "../../functions/desk";
import { readCall } from "../../functions/open-desk";

/** A cell's call, as its function understood it. */
export interface Deal {
  readonly declared: DeskFunction;
  /** By parameter name. */
  readonly ranges: Readonly<Record<string, Range | undefined>>;
  /** Each option's key, and its value as it was written. */
  readonly written: ReadonlyMap<string, number | string | boolean>;
  /** What the engine got, and what `show=inputs` spills. */
  readonly reading: Reading;
  readonly dateSystem: DateSystem;
}

/** Undefined for a feed, and where not even the arguments' places or the options can be read. */
export async function readDeal(name: string, args: readonly unknown[], system: DateSystem): Promise<Deal | undefined> {
  const declared = findFunction(name);
  if (isStreaming(declared)) return undefined;
  try {
    const reading = await readCall(declared, args, system);
    const arranged = arrangeArguments(declared, args);
    const { written } = readOptions(arranged.at(-1)!, declared.options, system);
    return {
      declared,
      reading,
      dateSystem: system,
      ranges: Object.fromEntries(declared.parameters.map((parameter, place) => [parameter.name, arranged[place]])),
      written: new Map([...written].map(([{ key }, value]) => [key, value])),
    };
  } catch (error) {
    if (error instanceof DeskError) return undefined;
    throw error;
  }
}

/** Options that shape a result, and would change the layout that the charts read. */
const LAYOUT_OPTIONS = ["columns", "show", "by"];

/** A chart needs neither the cell's accuracy nor the hours that it may take. */
const EFFORT_OPTIONS = ["method", "paths", "tolerance"];

/** The deal as its charts price it. */
export function withUsualEffort(deal: Deal): Deal {
  return { ...deal, written: new Map([...deal.written].filter(([key]) => !EFFORT_OPTIONS.includes(key))) };
}

/** The arguments that ask another function about the same deal. `changes` replace arguments and options, and null takes an option out. */
export function argumentsFor(
  name: string,
  { ranges, written }: Deal,
  changes: Record<string, unknown> = {},
): unknown[] {
  const { parameters, options } = findFunction(name);
  const isArgument = (key: string): boolean => parameters.some((parameter) => parameter.name === key);
  const pairs = options.flatMap(({ key }) => {
    const value = key in changes ? changes[key] : LAYOUT_OPTIONS.includes(key) ? undefined : written.get(key);
    return value === undefined || value === null || isArgument(key) ? [] : [[key, value]];
  });
  return [...parameters.map((parameter) => changes[parameter.name] ?? ranges[parameter.name]), pairs];
}
