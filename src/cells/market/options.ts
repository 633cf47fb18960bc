import { DeskError } from "../../engine/errors";
import type { Day, Holidays } from "../../engine/market/calendar";
import { type Cell, quoteCell } from "../cell";
import { isDate, readContractDate } from "../dates";
import { BASIS_POINT, type Quantity, readBoolean, readQuantity, readSpread, readWholeNumber } from "../numbers";
import type { Option } from "../options";
import { readWord } from "../words";

export const VALUATION: Option<Day> = {
  key: "valuation",
  help: "The trade date. It turns on the conventions of the ISDA standard model.",
  read: (cell, where, dateSystem = 1900) => readContractDate(cell, where, dateSystem),
};

export const HOLIDAYS: Option<Holidays> = {
  key: "holidays",
  help: "Dates that count as weekends do, with spaces or commas between them: 2024-12-25 2025-01-01.",
  read(cell, where, dateSystem = 1900) {
    const dates = typeof cell === "string" && !isDate(cell) ? cell.split(/[\s,]+/).filter(Boolean) : [cell];
    return dates.map((date) => readContractDate(date, where, dateSystem));
  },
};

export const ROLL: Option<"semiannual" | "quarterly"> = {
  key: "roll",
  help: "When tenors roll: semiannual (the default), or quarterly, as they did until December 2015.",
  read: (cell, where) => readWord(cell, where, ["semiannual", "quarterly"]),
};

export const CALENDAR_OPTIONS: readonly Option[] = [VALUATION, HOLIDAYS, ROLL];

export const FREQUENCY: Option<number> = {
  key: "frequency",
  help: "Premium payments a year: 4 by default.",
  read: (cell, where) => readWholeNumber(cell, where, 1, 365),
};

export const ACCRUAL: Option<boolean> = {
  key: "accrual",
  help: "Whether accrued premium is paid on default: TRUE by default, FALSE for a note.",
  read: readBoolean,
};

/** It stays as written until `rates=` can be looked at too. */
export const RATE: Option<Quantity> = {
  key: "rate",
  help: "The flat interest rate at which quotes are bootstrapped: 0 by default.",
  read: readQuantity,
};

export type RateUnit = "percent" | "fraction" | "discount";

export const RATES: Option<RateUnit> = {
  key: "rates",
  help: "The unit of interest rates that state none: percent reads 4.2 as 4.2%, fraction reads 0.3 as 30%. discount reads a curve as discount factors.",
  read: (cell, where) => readWord(cell, where, ["percent", "fraction", "discount"]),
};

/** A bare 1 or 5 is a standard coupon in percent, and no index has traded so tight. */
const DOUBTFUL_SPREAD = 5 * BASIS_POINT;

function readIndexSpread(cell: Cell, where: string, mayBeZero: boolean): number {
  const spread = readSpread(cell, where);
  const isClear = spread > DOUBTFUL_SPREAD || (spread > 0 && readQuantity(cell, where).unit !== undefined);
  if (isClear || (mayBeZero && spread === 0)) return spread;
  throw new DeskError(`${where}: found ${quoteCell(cell)}. Write basis points, such as 100, or add a unit: 1%, 4bp.`);
}

export const INDEX: Option<number> = {
  key: "index",
  help: "The index's quoted spread in bp. All hazards are scaled by one factor to match its upfront.",
  read: (cell, where) => readIndexSpread(cell, where, false),
};

export const INDEX_COUPON: Option<number> = {
  key: "index_coupon",
  help: "The index's running coupon in bp: 100 by default.",
  read: (cell, where) => readIndexSpread(cell, where, true),
};
