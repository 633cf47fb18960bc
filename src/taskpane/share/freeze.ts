import packageJson from "../../../package.json";
import { DeskError } from "../../engine/errors";
import { type Area, addressOf, areaAt, bandsOf, localAddress, moved } from "../area";
import { HEADER, TITLE } from "../examples/looks";
import { freeSheetName } from "../free-name";
import type { Host } from "../host";
import type { Workbook } from "../workbook";
import { type FormulaCell, callsTheDesk, formulaCells, shows } from "./formula-cells";
import { type Rest, type Waiting, withFeedsHeld } from "./rest";

/** What Excel and the playground show in a cell that waits for its result. */
const BUSY_MARKERS = ["#BUSY!", "#GETTING_DATA"];
const MOST_TRIES = 4;

interface Source {
  readonly used: Area;
  readonly cells: readonly FormulaCell[];
  /** Of its copy. */
  readonly name: string;
}

export interface Frozen {
  /** The names of the new sheets. */
  readonly added: readonly string[];
  /** The cells whose call had failed, whatever their formulas made of that. */
  readonly failed: readonly string[];
}

/** Every sheet with a formula: one that only refers to a price would lose it without the add-in too. */
async function sourcesOf(workbook: Workbook): Promise<{ sources: Source[]; notes: string }> {
  const areas = await workbook.usedAreas();
  const taken = areas.map(({ sheet }) => sheet);
  const sources: Source[] = [];
  for (const used of areas) {
    const cells = await formulaCells(workbook, used);
    if (cells.length === 0) continue;
    const name = freeSheetName(used.sheet, " (frozen)", taken);
    taken.push(name);
    sources.push({ used, cells, name });
  }
  if (!sources.some(({ cells }) => cells.some(callsTheDesk))) {
    throw new DeskError("No cell uses a Copula Desk function, so nothing needs freezing.");
  }
  return { sources, notes: freeSheetName("Frozen notes", "", taken) };
}

/** A cell of the copy that does not hold the result that was read at rest. */
async function findMoved(workbook: Workbook, { used, cells, name }: Source): Promise<FormulaCell | undefined> {
  const results = cells.filter(callsTheDesk);
  for (const band of results.length > 0 ? bandsOf({ ...used, sheet: name }) : []) {
    const { values } = await workbook.read(band);
    const differs = ({ place, value }: FormulaCell): boolean => {
      const copied = values[place.row - band.row]?.[place.column - band.column];
      return copied !== undefined && JSON.stringify(copied) !== JSON.stringify(value);
    };
    if (results.some(differs)) return results.find(differs);
  }
  return undefined;
}

/** Returns why it could not, having left nothing behind. */
async function tryToCopy(workbook: Workbook, sources: readonly Source[], rest: Rest): Promise<string | undefined> {
  const busy = sources.flatMap(({ cells }) => cells).find((cell) => shows(cell, ...BUSY_MARKERS));
  if (busy) return `${addressOf(busy.place)} is still being calculated`;
  if (!rest.lasts()) return "the inputs keep changing";
  await workbook.copyAsValues(sources);
  for (const source of sources) {
    const cell = await findMoved(workbook, source);
    if (!cell) continue;
    for (const { name } of sources) await workbook.deleteSheet(name);
    return `${addressOf(cell.place)} keeps changing`;
  }
  return undefined;
}

async function writeNotes(workbook: Workbook, sheet: string, sources: readonly Source[], time: Date): Promise<void> {
  const corner = { sheet, row: 0, column: 0 };
  const rows = [
    ["Frozen copy", "", ""],
    ["Copula Desk", packageJson.version, ""],
    ["Time", `${time.toISOString().slice(0, 19).replace("T", " ")} UTC`, ""],
    ["", "", ""],
    ["Sheet", "Cell", "Formula"],
  ];
  const formulas = sources.flatMap(({ name, cells }) =>
    cells.filter(callsTheDesk).map(({ place, formula }) => [name, localAddress(place), formula]),
  );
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

function failedCells({ calls }: Host, sources: readonly Source[]): string[] {
  const failed = new Set(
    calls.list().flatMap(({ place, outcome }) => (outcome && "failure" in outcome ? addressOf(place) : [])),
  );
  return sources
    .flatMap(({ cells }) => cells.filter(callsTheDesk).map(({ place }) => addressOf(place)))
    .filter((address) => failed.has(address));
}

/**
 * Adds a copy in plain values of each sheet with formulas, all of one moment at which every price is that of the
 * quotes beside it, and a sheet that notes the add-in's formulas.
 */
export function freezeCopy(host: Host, waiting: Waiting): Promise<Frozen> {
  const { workbook } = host;
  return withFeedsHeld(host, waiting, async (rest) => {
    const time = new Date();
    for (let tries = 1; ; tries++) {
      await rest.reached();
      const { sources, notes } = await sourcesOf(workbook);
      const failed = failedCells(host, sources);
      const obstacle = await tryToCopy(workbook, sources, rest);
      if (obstacle === undefined) {
        await writeNotes(workbook, notes, sources, time);
        return { added: [...sources.map(({ name }) => name), notes], failed };
      }
      if (tries === MOST_TRIES) throw new DeskError(`Nothing was frozen: ${obstacle}. Try again when it is at rest.`);
    }
  });
}
