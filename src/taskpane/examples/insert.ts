import { type Area, parseAddress } from "../area";
import { freeName, freeSheetName } from "../free-name";
import type { Host } from "../host";
import { type Entry, inOneStep, type Workbook } from "../workbook";
import { type Example, type ExampleBlock, looksOf } from "./example";

async function writeExample(workbook: Workbook, example: Example, blocks: readonly ExampleBlock[]): Promise<string> {
  const sheets = (await workbook.usedAreas()).map((used) => used.sheet);
  const sheet = freeSheetName(example.name, "", sheets);
  const areaOf = (address: string): Area => parseAddress(address, sheet)!;

  await workbook.addSheet(sheet, example.widths, looksOf(blocks, sheet));

  const taken = (await workbook.definedNames()).map(({ name }) => name);
  const given = new Map<string, string>();
  for (const [name, address] of Object.entries(example.names ?? {})) {
    const free = freeName((number) => name + number, taken);
    given.set(name, free);
    await workbook.defineName(free, areaOf(address));
  }
  const renamed = (entry: Entry): Entry =>
    typeof entry === "object" ? { formula: entry.formula.replace(/\w+/g, (word) => given.get(word) ?? word) } : entry;

  for (const { at, entries } of blocks) {
    const rows = entries?.map((row) => row.map(renamed));
    if (rows) await workbook.write(areaOf(at), rows);
  }
  await workbook.select(areaOf(example.focus));
  return sheet;
}

/** Adds an example on a new sheet, under names that are free, so that nothing is overwritten. Returns the sheet's. */
export async function insertExample({ workbook, desk }: Host, example: Example): Promise<string> {
  const blocks = await example.blocks(desk);
  return inOneStep(workbook, (step) => writeExample(step, example, blocks));
}
