// A longer search: RUNS=500 SEED=7 npx vitest run test/functions/any-input
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { CATALOGUE } from "../../../src/functions/catalogue";
import { call } from "../../support/call.js";
import { extremeArguments } from "./extremes.js";
import { faultOf } from "./faults.js";
import { spoiltArguments } from "./spoilt.js";

const { RUNS, SEED } = process.env;

const holdsUp = (name, anyArguments, runs) =>
  fc.assert(
    fc.asyncProperty(anyArguments, async (args) => {
      expect(await faultOf(call(name, ...args))).toBeUndefined();
    }),
    { numRuns: Number(RUNS ?? runs), endOnFailure: true, ...(SEED && { seed: Number(SEED) }) },
  );

describe.each(CATALOGUE)("$name gives a result that can be true, or a message of its own,", (declared) => {
  it("for anything at all in a cell", () => holdsUp(declared.name, spoiltArguments(declared), 60));

  it("for values at the edge of their meaning", () => holdsUp(declared.name, extremeArguments(declared), 15));
});
