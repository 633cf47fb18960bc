import { withFunctionNames } from "../formulas";
import { inOneStep, type Workbook } from "../workbook";
import { callsTheDesk, type FormulaCell, formulaCells, shows } from "./formula-cells";

/** Enters again each of the add-in's formulas that is stuck on #NAME?, and returns how many there were. */
export async function repairFormulas(workbook: Workbook): Promise<number> {
  const stuck: FormulaCell[] = [];
  for (const used of await workbook.usedAreas()) {
    stuck.push(...(await formulaCells(workbook, used)).filter((cell) => shows(cell, "#NAME?") && callsTheDesk(cell)));
  }
  await inOneStep(workbook, async (step) => {
    for (const { place, formula } of stuck) await step.write(place, [[{ formula: withFunctionNames(formula) }]]);
  });
  return stuck.length;
}
