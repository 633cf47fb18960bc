import type { Cell } from "../../cells/cell";
import { type Area, type Place, bandsOf, moved } from "../area";
import { functionsIn } from "../formulas";
import type { Workbook } from "../workbook";

export interface FormulaCell {
  readonly place: Place;
  readonly formula: string;
  readonly value: Cell;
}

/** The cells of an area that hold a formula. */
export async function formulaCells(workbook: Workbook, area: Area): Promise<FormulaCell[]> {
  const found: FormulaCell[] = [];
  for (const band of bandsOf(area)) {
    const { formulas, values } = await workbook.read(band);
    formulas.forEach((row, down) =>
      row.forEach((formula, across) => {
        if (formula) found.push({ place: moved(band, down, across), formula, value: values[down][across] });
      }),
    );
  }
  return found;
}

export function callsTheDesk({ formula }: FormulaCell): boolean {
  return functionsIn(formula).length > 0;
}

export function shows({ value }: Pick<FormulaCell, "value">, ...errors: string[]): boolean {
  return typeof value === "object" && value !== null && errors.includes(value.error);
}
