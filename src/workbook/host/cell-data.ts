import { BuildTextUtils, CellValueType, type ICellData, type Nullable } from "@univerjs/core";
import { ERROR_TYPE_SET, type ErrorType } from "@univerjs/engine-formula";
import type { Cell } from "../../cells/cell";

const isErrorText = (text: string): boolean => ERROR_TYPE_SET.has(text as ErrorType);

/** Univer holds an error as its text, so text that reads like one needs a type of its own. */
export function cellDataOf(value: Cell): ICellData {
  if (value === null) return {};
  if (typeof value === "number") return { v: value, t: CellValueType.NUMBER };
  if (typeof value === "boolean") return { v: Number(value), t: CellValueType.BOOLEAN };
  if (typeof value === "object")
    return { v: isErrorText(value.error) ? value.error : "#VALUE!", t: CellValueType.STRING };
  return { v: value, t: isErrorText(value) ? CellValueType.FORCE_STRING : CellValueType.STRING };
}

export function valueIn(cell: Nullable<ICellData>): Cell {
  const { v, t, p } = cell ?? {};
  if (p?.body) return BuildTextUtils.transform.getPlainText(p.body.dataStream).replace(/\r\n?/g, "\n");
  if (v === undefined || v === null) return null;
  if (t === CellValueType.BOOLEAN) return Boolean(Number(v)) || /^true$/i.test(String(v));
  if (t === CellValueType.FORCE_STRING) return String(v);
  if (typeof v === "string" && isErrorText(v)) return { error: v };
  if (t === CellValueType.NUMBER && v !== "" && Number.isFinite(Number(v))) return Number(v);
  return t === CellValueType.STRING ? String(v) : v;
}
