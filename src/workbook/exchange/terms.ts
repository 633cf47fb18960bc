import { HorizontalAlign, VerticalAlign } from "@univerjs/core";

/** A file's words, each at the number that Univer has for it. */
export const BORDER_STYLES = (
  "none thin hair dotted dashed dashDot dashDotDot double medium mediumDashed mediumDashDot mediumDashDotDot " +
  "slantDashDot thick"
).split(" ");

export const BORDER_SIDES = [
  ["left", "l"],
  ["right", "r"],
  ["top", "t"],
  ["bottom", "b"],
] as const;

export const HORIZONTAL = new Map([
  ["left", HorizontalAlign.LEFT],
  ["center", HorizontalAlign.CENTER],
  ["right", HorizontalAlign.RIGHT],
  ["justify", HorizontalAlign.JUSTIFIED],
]);

export const VERTICAL = new Map([
  ["top", VerticalAlign.TOP],
  ["center", VerticalAlign.MIDDLE],
  ["bottom", VerticalAlign.BOTTOM],
]);

/** A file measures columns in digits of its default font, and rows in points. */
export const PIXELS_A_DIGIT = 7;
export const PIXELS_A_POINT = 4 / 3;

/** Where Univer keeps defined names in a workbook's data, and its word for those that every sheet knows. */
export const NAMES_RESOURCE = "SHEET_DEFINED_NAME_PLUGIN";
export const WHOLE_WORKBOOK = "AllDefaultWorkbook";
