import { withFunctionNames } from "../formulas";
import type { Workbook } from "../workbook";
import { callsTheDesk, formulaCells, shows } from "./formula-cells";

/** Enters again each of the add-in's formulas that is stuck on #NAME?, and returns how many there were. */
export async function repairFormulas(workbook: Workbook): Promise<number> {
  const stuck = [];
  for (const used of await workbook.usedAreas()) {
    stuck.push(...(await formulaCells(workbook, used)).filter((cell) => shows(cell, "#NAME?") && callsTheDesk(cell)));
  }
  for (const { place, formula } of stuck) await workbook.write(place, [[{ formula: withFunctionNames(formula) }]]);
  return stuck.length;
}
