import type { Spill } from "../../../cells/cell";
import { formatPercent } from "../../parts/format";
import { recordsOf } from "../../parts/records";

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Two columns of a spilled table, by their headers. */
export function pointsOf(table: Spill, x: string, y: string): Point[] {
  return recordsOf(table).map((row) => ({ x: Number(row[x]), y: Number(row[y]) }));
}

export const PERCENT_AXIS = { tickFormat: formatPercent, ticks: 5, labelArrow: false } as const;
