// How a call's inputs are understood, found by running the function up to its first task.
import type { Range, Spill } from "../../cells/cell";
import type { GivenOptions } from "../../cells/options";
import { layOutReading } from "../../cells/reading/layout";
import { Observer, type Reading } from "../../cells/reading/reading";
import { formulaDialect, worded } from "../../cells/wording";
import { PricingContext } from "../../engine/context";
import { DeskError } from "../../engine/errors";
import type { Job } from "../../runtime/task";
import type { DeskFunction } from "../declaration";

/** `ranges` has one entry for each parameter. */
export async function readingOf(
  declared: DeskFunction,
  ranges: readonly Range[],
  options: GivenOptions,
): Promise<Reading> {
  const observer = new Observer(new Map(declared.parameters.map(({ name }, place) => [name, ranges[place]])), options);
  try {
    await new Promise((stop, fail) => {
      // Its tasks never start and never end, so the function goes no further.
      const job: Job = {
        context: new PricingContext(),
        parallelism: 1,
        report: () => {},
        run: () => new Promise(() => stop(undefined)),
      };
      observer.watch((watched) => declared.evaluate(ranges, watched, job)).then(stop, fail);
    });
    return observer.reading();
  } catch (error) {
    if (error instanceof DeskError) return observer.reading(worded(error, formulaDialect(declared)));
    throw error;
  }
}

/** A table that cannot be read is an error here too. A later fault is listed, as the reading may show its cause. */
export async function showInputs(
  declared: DeskFunction,
  ranges: readonly Range[],
  options: GivenOptions,
): Promise<Spill> {
  const reading = await readingOf(declared, ranges, options);
  const { fault } = reading;
  const isUnread = ({ argument, isNoted }: Reading["arguments"][number]): boolean =>
    !isNoted && (fault?.argument === argument || fault?.message.startsWith(argument) === true);
  if (fault && reading.arguments.some(isUnread)) throw fault;
  return layOutReading(reading);
}
