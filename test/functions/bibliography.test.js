import { existsSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { CATALOGUE } from "../../src/functions/catalogue";

const quoted = [...readFileSync("docs/bibliography.md", "utf8").matchAll(/`([^`]+)`/g)].map(([, text]) => text);

describe("the bibliography", () => {
  it("points at files that exist", () => {
    const files = quoted.filter((text) => text.includes("/") && text !== "src/engine/");
    expect(files).not.toEqual([]);
    expect(files.filter((file) => !existsSync(`src/engine/${file}`))).toEqual([]);
  });

  it("names functions that exist", () => {
    const functions = quoted.filter((text) => /^[A-Z]+\.[A-Z]+$/.test(text));
    expect(CATALOGUE.map(({ name }) => name)).toEqual(expect.arrayContaining(functions));
  });
});
