import { type Area, type Place, areaAt } from "./area";

/** What has happened to the workbook, as far as it bears on where things are. */
export type Change =
  | { readonly kind: "entered"; readonly area: Area }
  | { readonly kind: "renamed"; readonly sheet: string; readonly name: string }
  | { readonly kind: "removed"; readonly sheet: string }
  | Shift;

/** `by` whole rows or columns were inserted before `from`, or deleted from there on if it is negative. */
export interface Shift {
  readonly kind: "shifted";
  readonly sheet: string;
  readonly axis: "row" | "column";
  readonly from: number;
  readonly by: number;
}

/** The shift that inserts the rows or columns of `area`, or with the sign -1 deletes them. */
export function shiftOf(area: Area, axis: Shift["axis"], sign: 1 | -1): Shift {
  return { kind: "shifted", sheet: area.sheet, axis, from: area[axis], by: sign * area[`${axis}s`] };
}

/** Where cells are after a change. Undefined if they are all gone. */
export function areaAfter(area: Area, change: Change): Area | undefined {
  if (change.kind === "entered" || change.sheet !== area.sheet) return area;
  if (change.kind === "renamed") return { ...area, sheet: change.name };
  if (change.kind === "removed") return undefined;
  const { axis, from, by } = change;
  const [start, end] = [area[axis], area[axis] + area[`${axis}s`]];
  const first = start < from ? start : Math.max(start + by, from);
  const past = end <= from ? end : Math.max(end + by, from);
  return past > first ? { ...area, [axis]: first, [`${axis}s`]: past - first } : undefined;
}

export function placeAfter(place: Place, change: Change): Place | undefined {
  return areaAfter(areaAt(place), change);
}
