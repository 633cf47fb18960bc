import type { Cell } from "../../cells/cell";
import { type WrittenAttributes, element, xmlText } from "./xml";

const FILE_ERRORS = new Set(["#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"]);

/** The file format has no newer errors, such as `#SPILL!`. Excel too puts `#VALUE!` in their place. */
export function storable(value: Cell): Cell {
  if (typeof value === "number" && !Number.isFinite(value)) return { error: "#NUM!" };
  if (value === null || typeof value !== "object" || FILE_ERRORS.has(value.error)) return value;
  return { error: value.error === "#GETTING_DATA" ? "#N/A" : "#VALUE!" };
}

/**
 * A cell's element. `formula` is the element of its formula, which is empty in a cell that another spills into,
 * and undefined for a constant. `prefix` is that of the sheet's namespace, with its colon.
 */
export function cellXml(attributes: WrittenAttributes, given: Cell, formula?: string, prefix = ""): string {
  const value = storable(given);
  const cell = (t: string | undefined, content: string): string =>
    element(`${prefix}c`, { ...attributes, t }, formula ?? "", content);
  const holding = (t: string | undefined, text: string, space?: string): string =>
    cell(t, element(`${prefix}v`, { "xml:space": space }, text));

  if (value === null) return cell(undefined, "");
  if (typeof value === "number") return holding(undefined, String(value));
  if (typeof value === "boolean") return holding("b", value ? "1" : "0");
  if (typeof value === "object") return holding("e", value.error);
  const space = value === value.trim() ? undefined : "preserve";
  if (formula !== undefined) return holding("str", xmlText(value), space);
  return cell("inlineStr", element(`${prefix}is`, {}, element(`${prefix}t`, { "xml:space": space }, xmlText(value))));
}
