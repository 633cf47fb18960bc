import { version } from "../../../package.json";
import { DeskError } from "../../engine/errors";
import { type Area, addressOf, areaAt, bandsOf, localAddress, moved } from "../area";
import { HEADER, TITLE } from "../examples/looks";
import { freeSheetName } from "../free-name";
import type { Workbook } from "../workbook";
import { type FormulaCell, callsTheDesk, formulaCells, shows } from "./formula-cells";

/** What Excel and the playground show in a cell that waits for its result. */
const BUSY_MARKERS = ["#BUSY!", "#GETTING_DATA"];

interface Source {
  readonly used: Area;
  readonly cells: readonly FormulaCell[];
}

/** Every sheet with a formula: one that only refers to a price would lose it without the add-in too. */
async function sourcesOf(workbook: Workbook, areas: readonly Area[]): Promise<Source[]> {
  const sources: Source[] = [];
  for (const used of areas) sources.push({ used, cells: await formulaCells(workbook, used) });

  const cells = sources.flatMap((source) => source.cells);
  if (!cells.some(callsTheDesk)) throw new DeskError("No cell uses a Copula Desk function, so nothing needs freezing.");
  const busy = cells.find((cell) => shows(cell, ...BUSY_MARKERS));
  if (busy) throw new DeskError(`${addressOf(busy.place)} is still being calculated. Wait for it, or cancel its job.`);
  return sources.filter((source) => source.cells.length > 0);
}

/** A live quote can move between the check and the copy. */
async function checkCopy(workbook: Workbook, copy: Area): Promise<void> {
  for (const band of bandsOf(copy)) {
    const { values } = await workbook.read(band);
    if (!values.flat().some((value) => shows({ value }, ...BUSY_MARKERS))) continue;
    throw new DeskError(
      `An input changed during the copy, so ${copy.sheet} lacks some results. Delete the new sheets, and freeze again.`,
    );
  }
}

async function writeNotes(workbook: Workbook, sheet: string, formulas: string[][], time: Date): Promise<void> {
  const corner = { sheet, row: 0, column: 0 };
  const rows = [
    ["Frozen copy", "", ""],
    ["Copula Desk", version, ""],
    ["Time", `${time.toISOString().slice(0, 19).replace("T", " ")} UTC`, ""],
    ["", "", ""],
    ["Sheet", "Cell", "Formula"],
  ];
  await workbook.addSheet(
    sheet,
    [200, 170, 640],
    [
      [areaAt(corner), TITLE],
      [areaAt(moved(corner, rows.length - 1, 0), 1, 3), { ...HEADER, align: "left" }],
    ],
  );
  await workbook.write(corner, [...rows, ...formulas]);
  await workbook.select(areaAt(corner));
}

/** Adds a copy in plain values of each sheet with formulas, and a sheet that notes the add-in's. Returns their names. */
export async function freezeCopy(workbook: Workbook, time: Date): Promise<string[]> {
  const areas = await workbook.usedAreas();
  const added: string[] = [];
  const claim = (stem: string, ending: string): string => {
    added.push(freeSheetName(stem, ending, [...areas.map(({ sheet }) => sheet), ...added]));
    return added.at(-1)!;
  };

  const formulas: string[][] = [];
  for (const { used, cells } of await sourcesOf(workbook, areas)) {
    const copy = claim(used.sheet, " (frozen)");
    await workbook.copyAsValues(used, copy);
    await checkCopy(workbook, { ...used, sheet: copy });
    for (const { place, formula } of cells.filter(callsTheDesk)) formulas.push([copy, localAddress(place), formula]);
  }
  await writeNotes(workbook, claim("Frozen notes", ""), formulas, time);
  return added;
}
