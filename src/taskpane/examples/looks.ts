import type { Look } from "../workbook";

export const TITLE: Look = { bold: true, size: 14, ink: "#0f548c" };
export const NOTE: Look = { ink: "#616161" };
export const HEADING: Look = { bold: true, ink: "#0f548c" };
export const HEADER: Look = { bold: true, fill: "#e3eef9", align: "right" };
/** Blue for what may be typed over, as in any financial model. */
export const INPUT: Look = { ink: "#1239d4" };
