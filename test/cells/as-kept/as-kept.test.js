// Every reader, on every way of keeping its table: the same result, or a refusal. Never another result.
import { describe, expect, it } from "vitest";
import { call } from "../../support/call.js";
import { SAMPLES } from "./samples.js";
import { VARIATIONS } from "./variations.js";

const SUMS = ["a total", "an average"];
const EXTRA_COLUMNS = ["numbered rows", "rows numbered by pandas"];
const REARRANGED = "its last column first";

/** What these would have to guess at. */
const REFUSED = {
  "copula list": [...SUMS, ...EXTRA_COLUMNS, REARRANGED, "its rows reversed"],
  "copula matrix": [...SUMS, REARRANGED, "a column of comments", "its headers repeated"],
  options: [
    ...[...SUMS, ...EXTRA_COLUMNS, REARRANGED, "a column of comments"],
    ...["a title, with blanks as 0", "a dated title", "a note, with blanks as 0"],
  ],
};

/** Series in another order draw other random numbers. */
const changesThePaths = (reader, variation) => ["history", "data"].includes(reader) && variation === REARRANGED;

const nearly = (cell) => (typeof cell === "number" ? expect.closeTo(cell, 11 - Math.log10(Math.abs(cell) || 1)) : cell);
const folded = (result) =>
  result.map((row) => row.map((cell) => (typeof cell === "string" ? cell.toLowerCase() : cell)));

describe.each(Object.entries(SAMPLES))("the reader of %s", (reader, sample) => {
  const resultOf = (variation) => call(...sample.call(VARIATIONS[variation](sample.table, sample.headless ? 0 : 1)));
  const refused = REFUSED[reader] ?? [];
  const taken = Object.keys(VARIATIONS).filter((each) => !refused.includes(each) && !changesThePaths(reader, each));

  it.each(taken)("takes a table with %s", async (variation) => {
    const tidy = folded(await call(...sample.call(sample.table)));
    expect(folded(await resultOf(variation))).toEqual(tidy.map((row) => row.map(nearly)));
  });

  it.each(refused)("refuses a table with %s", async (variation) => {
    await expect(resultOf(variation)).rejects.toThrow(new RegExp(`^${reader.split(" ")[0]}[:,] .*\\. [A-Z]`));
  });
});
