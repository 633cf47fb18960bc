import { parseA1Ref } from "@borgar/fx/xlsx";
import type { StoredName } from "../xlsx/book";

/** Finds the defined name that a formula on `sheet` means by `Rate` or `Market!Rate`. */
export type NameFinder = (written: string, sheet: string) => StoredName | undefined;

export function nameFinder(names: readonly StoredName[]): NameFinder {
  const keyOf = (name: string, sheet = ""): string => `${sheet}!${name}`.toLowerCase();
  const byKey = new Map(names.map((one) => [keyOf(one.name, one.sheet), one]));
  return (written, sheet) => {
    const reference = parseA1Ref(written);
    if (!reference || !("name" in reference) || reference.workbookName) return undefined;
    return byKey.get(keyOf(reference.name, reference.sheetName || sheet)) ?? byKey.get(keyOf(reference.name));
  };
}
