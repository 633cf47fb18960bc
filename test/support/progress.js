import { PricingContext } from "../../src/engine/context";
import { finish } from "../../src/engine/steps";
import { createDesk, findFunction } from "../../src/functions/desk";

/** A call's result and all the progress that it reports, as if on this many workers. */
export async function withProgress(parallelism, name, ...args) {
  const declared = findFunction(name);
  const reports = [];
  const job = {
    context: new PricingContext(),
    parallelism,
    report: (progress) => void reports.push(progress),
    run: async (task, request) => finish(task.steps(structuredClone(request), job.context)),
  };
  const evaluate = (ranges, options) => declared.evaluate(ranges, options, job);
  return { result: await createDesk(undefined, [{ ...declared, evaluate }]).call(name, ...args), reports };
}
