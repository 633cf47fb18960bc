import type { Place } from "../../taskpane/area";
import type { StoredBook, StoredName } from "../xlsx/book";
import type { StoredFormula } from "../xlsx/sheet";
import { withIntersections } from "./intersection";
import { type NameFinder, nameFinder } from "./names";
import { typedForm } from "./stored-form";
import { shifted } from "./syntax";
import { withoutTables } from "./tables";

/** A workbook's formulas as a user would type them, for an engine that knows no tables and spills every array. */
export interface FormulaReader {
  readonly names: readonly StoredName[];
  readonly findName: NameFinder;
  formulaAt(place: Place, stored: StoredFormula): string;
}

export function formulaReader({ names: stored, tables }: StoredBook): FormulaReader {
  const typed = (text: string, place: Place): string => withoutTables(typedForm(text), place, tables);
  // Excel keeps print areas, filters and its notes on newer functions as names too.
  const names = stored
    .filter(({ name }) => !/^_xl[a-z]+[._]/i.test(name))
    .map((one) => ({ ...one, formula: typed(one.formula, { sheet: "", row: 0, column: 0 }) }));
  const findName = nameFinder(names);
  return {
    names,
    findName,
    formulaAt(place, { text, kind, origin = place }) {
      const formula = typed(shifted(text, place.row - origin.row, place.column - origin.column), place);
      return kind === "plain" ? withIntersections(formula, (name) => findName(name, place.sheet)?.formula) : formula;
    },
  };
}
