import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { CATALOGUE } from "../../src/functions/catalogue";
import { exampleFormula } from "../../src/functions/calls/example-formula";
import { referencePage } from "../../tooling/reference-page.js";

describe("docs/functions.md", () => {
  it("shows what each function's example gives when it is run", async () => {
    const page = readFileSync(new URL("../../docs/functions.md", import.meta.url), "utf8");
    for (const declared of CATALOGUE) expect(page, "Run npm run docs.").toContain(exampleFormula(declared));
    expect(page, "Run npm run docs.").toBe(await referencePage());
  });
});
