// A note's own terms.
import { DeskError } from "../../engine/errors";
import { largestSize } from "../../engine/loss/integrand";
import { type Day, addYears, formatDay } from "../../engine/market/calendar";
import { type Convention, makeSchedule } from "../../engine/market/convention";
import { floatingRates, hasBegun } from "../../engine/market/note-schedule";
import type { DayCount } from "../../engine/market/schedule";
import { type Underlying, withTerms } from "../../engine/market/underlying";
import { type Cell, type Range, quoteCell } from "../cell";
import type { ResultColumn } from "../columns";
import { onlyCell, readCalendarSpan } from "../market/maturity";
import { VALUATION } from "../market/options";
import { readUnderlying } from "../market/read";
import { applyUnit, readBoolean, readQuantity, readSpread } from "../numbers";
import type { Option, Options } from "../options";
import type { StatedPortfolio } from "../portfolio/stated";
import { sameArgument } from "../reading/notebook";
import type { NoteFlow } from "../results";

const ISSUE: Option<Day> = {
  key: "issue",
  help: "A note's issue date, with valuation=. It then has its own schedule, counted back from maturity, and a tenor runs from issue.",
  read: VALUATION.read,
};

const DAY_COUNTS: Readonly<Record<string, DayCount>> = {
  "30/360": "30/360",
  "act/360": "ACT/360",
  "act/365f": "ACT/365F",
  "act/365": "ACT/365F",
};

const DAY_COUNT: Option<DayCount> = {
  key: "day_count",
  help: "With issue=: 30/360 (the default for a fixed rate), ACT/360 (for a floating one) or ACT/365F.",
  read(cell, where) {
    const written = String(cell).toLowerCase().replace(/\s/g, "").replace("actual", "act");
    if (Object.hasOwn(DAY_COUNTS, written)) return DAY_COUNTS[written];
    throw new DeskError(`${where}: found ${quoteCell(cell)}. Write 30/360, ACT/360 or ACT/365F.`);
  },
};

export const FLOATING: Option<boolean> = {
  key: "floating",
  help: "TRUE makes a note's interest a margin over each period's simple forward rate.",
  read: readBoolean,
};

/** A note's yearly interest, as a fraction. */
export function readInterest(cell: Cell, where: string): number {
  const { value, unit } = readQuantity(cell, where);
  if (unit !== undefined || Math.abs(value) < 1) return applyUnit(value, unit);
  throw new DeskError(`${where}: found ${quoteCell(cell)}. Write a fraction such as 0.05, or add a unit: ${value}%.`);
}

const FIXING: Option<number> = {
  key: "fixing",
  help: "The rate, before the margin, of a floating period that has begun.",
  idle: "No floating period has begun.",
  read: readInterest,
};

const FUNDING: Option<number> = {
  key: "funding",
  help: "The issuer's spread in bp, added to the zero rates that discount a note.",
  read(cell, where) {
    const { value, unit } = readQuantity(cell, where);
    if ((unit !== undefined || value === 0 || Math.abs(value) >= 1) && Math.abs(readSpread(cell, where)) <= 1)
      return readSpread(cell, where);
    throw new DeskError(`${where}: found ${quoteCell(cell)}. Write basis points, such as 80, or add a unit: 0.8%.`);
  },
};

export const NOTE_OPTIONS: readonly Option[] = [ISSUE, DAY_COUNT, FLOATING, FIXING, FUNDING];

/** With an issue date, a tenor or a number of years runs from it. */
function fromIssue(maturity: Range, issue: Day, { dateSystem }: Options): Range {
  const years = readCalendarSpan(
    onlyCell(maturity, "maturity"),
    { kind: "isda", tradeDate: issue },
    "maturity",
    dateSystem,
  );
  return sameArgument([[formatDay(addYears(issue, years))]], maturity);
}

export function readNoteUnderlying(
  portfolio: StatedPortfolio,
  maturity: Range,
  rate: Range,
  options: Options,
): Underlying {
  const [day, isFloating] = [options.get(ISSUE), options.get(FLOATING)];
  if (day !== undefined && !options.has(VALUATION))
    throw new DeskError("option issue: a dated note needs valuation= too, the date of its price.");
  if (day === undefined && options.has(DAY_COUNT))
    throw new DeskError("option day_count: it belongs to a note's own schedule. Add issue= and valuation=.");
  if (!isFloating && options.has(FIXING))
    throw new DeskError("option fixing: a fixed rate has none. Add floating=TRUE, or leave it out.");
  const end = day === undefined ? maturity : fromIssue(maturity, day, options);
  const underlying = readUnderlying(portfolio, end, rate, options, { accrual: false, fullFirstCoupon: true });
  const issue =
    day === undefined ? undefined : { day, dayCount: options.get(DAY_COUNT) ?? (isFloating ? "ACT/360" : "30/360") };
  return withTerms(underlying, { issue, funding: options.get(FUNDING) });
}

/** The underlying of a note that pays `interest`, and the one rate at which its schedule is then paid. */
export function payingInterest(underlying: Underlying, interest: number, options: Options): [Underlying, rate: number] {
  if (!options.get(FLOATING)) return [underlying, interest];
  const { market, terms } = underlying;
  const schedule = makeSchedule(market.convention, terms);
  const fixing = (schedule.periods[0].accruesFrom ?? 0) < 1e-9 ? options.get(FIXING) : undefined;
  if (fixing === undefined && hasBegun(schedule.periods[0])) {
    throw new DeskError(
      "option fixing: the first period has begun, so its rate is already set. Add it, as in fixing=4.3%.",
      { argument: "fixing" },
    );
  }
  const unit = largestSize(floatingRates(schedule, market.forwards, fixing).map((rate) => rate + interest));
  return unit > 0 ? [withTerms(underlying, { floating: { margin: interest, fixing, unit } }), unit] : [underlying, 0];
}

export function flowColumns(convention: Convention): ResultColumn<NoteFlow>[] {
  return [
    { header: "Date", holdsDates: convention.kind === "isda" || undefined, value: ({ date }) => date },
    { header: "Outstanding", value: ({ outstanding }) => outstanding },
    { header: "Interest", value: ({ interest }) => interest },
    { header: "Principal", value: ({ principal }) => principal },
    { header: "PV", value: ({ pv }) => pv },
  ];
}
