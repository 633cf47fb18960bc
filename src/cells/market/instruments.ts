import { type Day, yearsBetween } from "../../engine/market/calendar";
import { type Instrument, type InstrumentTenor, type InstrumentType, standardLoan } from "../../engine/market/discount";
import { type Range, isBlankOrZero, quoteCell } from "../cell";
import type { Option, Options } from "../options";
import { LOANS } from "../reading/market";
import { note } from "../reading/notebook";
import type { HeaderUnit } from "../table/header-text";
import { SELECTION_OPTIONS } from "../table/selection";
import { tenorInDays } from "../tenors";
import { readWord } from "../words";
import { MOST_YEARS } from "./maturity";
import { HOLIDAYS, RATES } from "./options";
import { ratePoints } from "./rate-points";
import { INSTRUMENTS, pointFault, type RateRow, readRateTable, termInMonths } from "./rate-table";
import { tableFault } from "../table/faults";

const MOST_INSTRUMENTS = 200;
/** Months between a swap's fixed payments. */
const SWAP_MONTHS = { usd: 6, eur: 12 };
/** A month written in years, as 0.0833, is off by less than this many months. */
const ROUNDED_MONTH = 0.005;

const TYPE_WORDS: readonly (readonly [InstrumentType, RegExp])[] = [
  ["ois", /^(?:o|ois(?: swaps?)?|overnight index(?:ed)? swaps?)$/],
  ["swap", /^(?:s|swaps?|irs)$/],
  ["deposit", /^(?:d|m|mm|depos?|deposits?|cash|money market)$/],
];

const TYPE: Option<"libor" | "ois"> = {
  key: "type",
  help: "For rows with no Type: ois, or libor for deposits up to a year and then swaps.",
  idle: "Every row has a type of its own.",
  read: (cell, where) => readWord(cell, where, ["libor", "ois"]),
};

const CURRENCY: Option<keyof typeof SWAP_MONTHS> = {
  key: "currency",
  help: "USD (the default), whose swaps pay half-yearly, or EUR, whose swaps pay yearly.",
  read: (cell, where) => readWord(cell, where, ["usd", "eur"]),
};

export const INSTRUMENT_OPTIONS: readonly Option[] = [TYPE, CURRENCY, HOLIDAYS, RATES, ...SELECTION_OPTIONS];

function readTenor({ term }: RateRow, unit: HeaderUnit | undefined): InstrumentTenor {
  const months = termInMonths(term, unit) ?? NaN;
  const whole = Math.round(months);
  if (whole >= 1 && whole <= 12 * MOST_YEARS && Math.abs(months - whole) < ROUNDED_MONTH) return { months: whole };
  if (months < 12 && tenorInDays(months) > 0) return { days: tenorInDays(months) };
  throw tableFault(
    "instruments",
    `found ${quoteCell(term)}. Write a tenor such as 1W, 18M or 5Y, up to ${MOST_YEARS} years.`,
  );
}

function readType(row: RateRow, tenor: InstrumentTenor, options: Options): InstrumentType {
  const { type } = row;
  if (!isBlankOrZero(type)) {
    const known = TYPE_WORDS.find(([, words]) => words.test(String(type).trim().toLowerCase()));
    if (known) return known[0];
    throw pointFault(row, `found the type ${quoteCell(type)}. Write deposit, swap or ois.`);
  }
  const stated = options.get(TYPE);
  if (stated) return stated === "ois" ? "ois" : "months" in tenor && tenor.months > 12 ? "swap" : "deposit";
  throw pointFault(
    row,
    `its type is not stated. Add a Type column of deposit, swap or ois, or the option type=ois or type=libor.`,
  );
}

/** The `instruments` argument, ascending by their ends. */
export function readInstruments(range: Range, valuation: Day, options: Options): Instrument[] {
  const table = readRateTable(range, INSTRUMENTS, options);
  if (table.areFactors) {
    throw tableFault(
      "instruments",
      "found discount factors, which are a curve already. Give them to a pricing function as its rate.",
    );
  }
  if (table.rows.length > MOST_INSTRUMENTS) {
    throw tableFault(
      "instruments",
      `found ${table.rows.length}, and the limit is ${MOST_INSTRUMENTS}. Select one day's curve.`,
    );
  }
  const loans = table.rows.map((row) => {
    const tenor = readTenor(row, table.termUnit);
    const type = readType(row, tenor, options);
    return {
      ...standardLoan(valuation, type, tenor, SWAP_MONTHS[options.get(CURRENCY) ?? "usd"], options.get(HOLIDAYS) ?? []),
      type,
    };
  });
  const times = loans.map(({ end }) => yearsBetween(valuation, end));
  const instruments = ratePoints(table, times, options.get(RATES)).map(({ time, value, where }) => ({
    ...loans[times.indexOf(time)],
    rate: value,
    where,
  }));
  return note(range, LOANS, instruments);
}
