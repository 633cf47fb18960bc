import { CellValueType, DateSystem, type ICellData, type IStyleData, type Nullable, numfmt } from "@univerjs/core";
import { serialOf } from "../../cells/date-system";
import type { Entered } from "./read-entries";

const kindOf = (pattern: string): string =>
  numfmt.isDateFormat(pattern) ? "date" : numfmt.isPercentFormat(pattern) ? "percent" : "number";

/** An entry as Univer holds it. A cell keeps its own number format where that is of the entry's kind. */
export function entryData(
  { value, format, isDate }: Entered,
  style?: Nullable<IStyleData>,
  dateSystem?: DateSystem,
): ICellData {
  if (value === null) return { v: null, t: null };
  // Text that reads as an error is one, as in Excel.
  if (typeof value === "string") return { v: value, t: CellValueType.STRING };
  if (typeof value === "boolean") return { v: Number(value), t: CellValueType.BOOLEAN };
  const own = style?.n?.pattern ?? "General";
  const isKept = !format || (own !== "General" && kindOf(own) === kindOf(format));
  return {
    v: isDate && dateSystem === DateSystem.Date1904 ? serialOf(value, 1904) : value,
    t: CellValueType.NUMBER,
    ...(!isKept && { s: { ...style, n: { pattern: format } } }),
  };
}
