/** An Excel error in an input range, such as `#N/A`. */
export interface ErrorCell {
  readonly error: string;
}

/** A value as readers see it. Null is a blank, which Excel may also pass as 0. */
export type Cell = number | string | boolean | ErrorCell | null;

/** An argument: rectangular, and at least 1 × 1. One left out is a single blank. */
export type Range = readonly (readonly Cell[])[];

/** What a function spills: rectangular, with finite numbers and `""` where nothing applies. */
export type Spill = (number | string | boolean)[][];

function toCell(value: unknown): Cell {
  if (typeof value === "number") return Number.isFinite(value) ? value : { error: "#NUM!" };
  if (typeof value === "string") return value.trim() === "" ? null : value;
  if (typeof value === "boolean") return value;
  if (value === null || value === undefined) return null;
  return { error: "#VALUE!" };
}

/** Whatever a host passes for one argument, as a range. */
export function toRange(argument: unknown): Range {
  if (!Array.isArray(argument)) return [[toCell(argument)]];
  return argument.map((row) => (Array.isArray(row) ? row.map(toCell) : [toCell(row)]));
}

export function isOmitted(range: Range): boolean {
  return range.every((row) => row.every((cell) => cell === null));
}

/** A cell as an error message quotes it. */
export function quoteCell(cell: Cell): string {
  if (cell === null) return "a blank";
  if (typeof cell === "object") return `the error ${cell.error}`;
  return typeof cell === "string" ? `"${cell}"` : String(cell).toUpperCase();
}
