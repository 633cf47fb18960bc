import { describe, expect, it } from "vitest";
import { PricingContext } from "../../src/engine/context";
import { finish } from "../../src/engine/steps";
import { CATALOGUE } from "../../src/functions/catalogue";
import { createDesk } from "../../src/functions/desk";
import { TASKS } from "../../src/runtime/tasks";
import { call } from "../support/call";

/** Runs every task as a worker would, however tiny: found by its name, on a copy of its request. */
const asWorker = {
  context: new PricingContext(),
  parallelism: 3,
  report() {},
  async run(task, request) {
    const listed = TASKS.find(({ name }) => name === task.name);
    expect(listed, `the workers' task "${task.name}"`).toBe(task);
    expect(task.cost(request)).toBeGreaterThanOrEqual(0);
    return structuredClone(finish(listed.steps(structuredClone(request), new PricingContext())));
  },
};

describe.each(CATALOGUE)("$name", (declared) => {
  it("gives the same result when its tasks travel to a worker", async () => {
    const evaluate = (ranges, options) => declared.evaluate(ranges, options, asWorker);
    const desk = createDesk(undefined, [{ ...declared, evaluate }]);
    expect(await desk.call(declared.name, ...declared.example)).toEqual(await call(declared.name, ...declared.example));
  });
});
