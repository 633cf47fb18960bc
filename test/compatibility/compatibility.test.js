import { readFileSync, writeFileSync } from "node:fs";
import { format } from "prettier";
import { beforeAll, describe, expect, it } from "vitest";
import { callCommand } from "../../src/cli/call";
import { recalcCommand } from "../../src/cli/recalc";
import { serveSite } from "../../src/cli/serve";
import { missingFrom, withAdditions } from "./compare.js";
import { describeSurface } from "./surface.js";

const RECORD = new URL("record.json", import.meta.url);
let record = JSON.parse(readFileSync(RECORD, "utf8"));

describe("what has been released", () => {
  let surface;
  beforeAll(async () => {
    surface = await describeSurface(record);
    if (process.env.npm_lifecycle_event !== "record") return;
    record = withAdditions(record, surface);
    writeFileSync(RECORD, await format(JSON.stringify(record, null, 2), { parser: "json", printWidth: 120 }));
  });

  it("is all still there, unchanged", () => {
    const advice = "Saved workbooks and scripts rely on these. Put them back; a new column must be `onRequest`";
    expect(missingFrom(surface, record), advice).toEqual([]);
  });

  it("is all on record", () => {
    const advice = "These are new. If they are to be permanent, run `npm run record` and commit record.json";
    expect(missingFrom(record, withAdditions(record, surface)), advice).toEqual([]);
  });
});

describe("the command", () => {
  const { flags } = record.command;
  const isKnown = (attempt) => attempt.then(Boolean, ({ message }) => !/no flag|Unknown option/.test(message));
  const commands = [callCommand, recalcCommand, (args) => serveSite("no such folder", args, () => {})];
  const takes = async (flag) => (await Promise.all(commands.map((run) => isKnown(run([flag]))))).includes(true);

  // The built command's own test has --version.
  it.each(flags.filter((flag) => flag !== "--version"))("takes %s, as its help says", async (flag) => {
    expect(await takes(flag)).toBe(true);
    expect(await takes(`${flag}x`)).toBe(false);
  });
});

describe("the record", () => {
  const record = { signature: "F(a, b)", options: ["x", "y"], layouts: { default: "1 × 1" } };
  const changed = { signature: "F(b, a)", options: ["y", "z"], layouts: { other: "2 × 2" } };

  it("notices what changes or goes, but not what is added", () => {
    expect(missingFrom(changed, record)).toEqual([
      'signature: "F(a, b)" against "F(b, a)"',
      "options: x",
      "layouts > default",
    ]);
  });

  it("only ever grows", () => {
    expect(withAdditions(record, changed)).toEqual({
      signature: "F(a, b)",
      options: ["x", "y", "z"],
      layouts: { default: "1 × 1", other: "2 × 2" },
    });
  });
});
