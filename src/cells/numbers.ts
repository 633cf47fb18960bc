import { DeskError } from "../engine/errors";
import { type Cell, quoteCell } from "./cell";

export const BASIS_POINT = 1e-4;

/** A number as it was written, before its unit is applied. */
export interface Quantity {
  readonly value: number;
  readonly unit?: "%" | "bp";
}

export function parseQuantity(cell: Cell): Quantity | undefined {
  if (typeof cell === "number") return { value: cell };
  const match = typeof cell === "string" && /^([-+]?[\d.]+(?:e[-+]?\d+)?)\s*(%|bp)?$/.exec(cell.trim().toLowerCase());
  return match && Number.isFinite(Number(match[1]))
    ? { value: Number(match[1]), unit: match[2] as Quantity["unit"] }
    : undefined;
}

/** `where` opens the error message: an argument, an option, or a name and its column. */
export function readQuantity(cell: Cell, where: string): Quantity {
  const quantity = parseQuantity(cell);
  if (!quantity) throw new DeskError(`${where}: found ${quoteCell(cell)}. Write a number.`);
  return quantity;
}

/** A plain number, or a fraction written with a unit: `5%` is 0.05. */
export function readNumber(cell: Cell, where: string): number {
  const { value, unit } = readQuantity(cell, where);
  return unit === "%" ? value / 100 : unit === "bp" ? value * BASIS_POINT : value;
}

/** A spread or coupon, in basis points unless it says otherwise, as a fraction. */
export function readSpread(cell: Cell, where: string): number {
  const { value, unit } = readQuantity(cell, where);
  return unit === "%" ? value / 100 : value * BASIS_POINT;
}

export function readWholeNumber(cell: Cell, where: string, lowest: number, highest: number): number {
  const value = readNumber(cell, where);
  if (Number.isInteger(value) && value >= lowest && value <= highest) return value;
  const range = `${lowest.toLocaleString("en-US")} to ${highest.toLocaleString("en-US")}`;
  throw new DeskError(`${where}: found ${quoteCell(cell)}. Write a whole number from ${range}.`);
}

export function readBoolean(cell: Cell, where: string): boolean {
  const word = String(cell).trim().toLowerCase();
  if (["true", "yes", "1"].includes(word)) return true;
  if (["false", "no", "0"].includes(word)) return false;
  throw new DeskError(`${where}: found ${quoteCell(cell)}. Write TRUE or FALSE.`);
}
