import { afterEach, describe, expect, it } from "vitest";
import { copulaList } from "../../src/cells/copula/write";
import { FAMILIES } from "../../src/engine/copulas/families";
import { CATALOGUE } from "../../src/functions/catalogue";
import { call } from "../support/call.js";
import { typicalCopula } from "../support/copulas.js";

const ORIGINALS = [...FAMILIES];
const placeOfCopula = ({ parameters }) =>
  parameters.findIndex(({ name }) => ["copula", "family", "model"].includes(name));

/** Options that take a function down another path, or that keep it short. */
const OPTIONS = {
  "BASKET.SPREAD": ["", "method=montecarlo; paths=2000"],
  "BASKET.CONTAGION": ["", "show=jumps"],
  "COPULA.FIT": ["", "method=kendall", "method=mle"],
  "INTENSITY.SIMULATE": ["days=12; jump=50%; jump_copula=same; paths=100"],
  "INTENSITY.BACKTEST": ["days=12; holdout=4; paths=100"],
  "RISK.BACKTEST": ["paths=2000; show=path"],
  "RISK.VAR": ["paths=2000"],
};
const CALLS = CATALOGUE.filter((declared) => placeOfCopula(declared) >= 0).flatMap((declared) => {
  const { name, example, parameters } = declared;
  const withOptions = (options) => [...parameters.map((_, k) => example[k] ?? null), options];
  return (OPTIONS[name]?.map(withOptions) ?? [example]).map((args) => [name, placeOfCopula(declared), args]);
});
CALLS.push(["COPULA.SAMPLE", 0, [null, 5, [[0.1, 0, 0]]]]);

/** The copula as a list: complete, and with its first parameter left to be implied or fitted. */
function listsOf(family) {
  const complete = copulaList(typicalCopula(family)).filter(([key]) => key !== "tau");
  return [complete, complete.filter(([key]) => key !== family.parameters[0]?.key)];
}

/** The result or the message, with the family's name taken out. */
async function outcome(name, args, family) {
  const unnamed = (text) => text.replace(new RegExp(`(?<![\\w-])(${family.name}|copy\\d+)(?![\\w-])`, "g"), "FAMILY");
  return call(name, ...args).then(
    (spill) => ({ spill: spill.map((row) => row.map((cell) => (typeof cell === "string" ? unnamed(cell) : cell))) }),
    ({ message }) => ({ message: unnamed(message) }),
  );
}

afterEach(() => void FAMILIES.splice(ORIGINALS.length));

describe("a renamed copy of each family gets the digits of the original", () => {
  it.each(CALLS)("from %s (%#)", async (name, place, args) => {
    let results = 0;
    for (const [k, family] of ORIGINALS.entries()) {
      const renamed = `copy${k}`;
      FAMILIES[ORIGINALS.length] = { ...family, name: renamed, title: renamed, aliases: [] };
      for (const list of listsOf(family)) {
        const original = await outcome(name, args.with(place, list), family);
        const copy = await outcome(name, args.with(place, list.with(0, list[0].with(1, renamed))), family);
        expect(copy, family.name).toEqual(original);
        if (original.spill) results++;
      }
    }
    expect(results).toBeGreaterThanOrEqual(5);
  });
});
