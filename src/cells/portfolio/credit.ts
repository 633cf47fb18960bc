import { DeskError } from "../../engine/errors";
import { type Cell, quoteCell } from "../cell";
import { BASIS_POINT, parseQuantity, readSpread } from "../numbers";
import type { Option, Options } from "../options";
import { passOver } from "../reading/notebook";
import { badCell, readColumnNumbers, readFractions } from "../table/numbers";
import { type Column, findColumn, type Table } from "../table/read";
import { isFilled } from "../table/summaries";
import { chooseCreditColumns, monthsOf, refuseBadTenor } from "./credit-columns";
import { hasUnit, refuseDoubtfulSpreads, refuseLargeHazards } from "./doubts";
import { COUPON, HAZARD, SPREAD, SURVIVAL, TENOR, UPFRONT } from "./fields";
import type { StatedCredit, TenorValue } from "./stated";
import { standardEnd } from "./tenor-axis";
import { rowFault, tableFault } from "../table/faults";

/** Both are far past any traded credit. */
const LARGEST_SPREAD = 100;
const LARGEST_HAZARD = 1000;
const COUPON_CURE = "Write the coupon in basis points, such as 100 or 500, or with its unit, such as 1%.";

export const QUOTE_COUPON_OPTION: Option<number> = {
  key: "quote_coupon",
  help: "Running coupon, in bp, of the names' Upfront quotes, where the portfolio has no Coupon column.",
  idle: "No name has an upfront without a coupon of its own.",
  read(cell, where) {
    const coupon = readSpread(cell, where);
    const isFraction = coupon > 0 && coupon < BASIS_POINT && !parseQuantity(cell)?.unit;
    if (coupon >= 0 && coupon <= LARGEST_SPREAD && !isFraction) return coupon;
    throw new DeskError(`${where}: found ${quoteCell(cell)}. ${COUPON_CURE}`);
  },
};

/** Survival near 100% cannot be mistaken for survival near 1%, so a column up to 1 is fractions whatever its header. */
function withoutIdlePercent(table: Table, column: Column): Column {
  const isFractions = column.unit === "%" && !readColumnNumbers(table, column).values.some((value) => value > 1);
  return isFractions ? { ...column, unit: undefined } : column;
}

function noQuote(table: Table, row: number, columns: readonly Column[]): DeskError {
  const cure =
    "Fill it in, or leave the row out if it is not a name. A name that has defaulted needs TRUE under Defaulted.";
  if (columns.length > 1) {
    const span = `${columns[0].header} to ${columns[columns.length - 1].header}`;
    return rowFault(table, row, `there is no quote from ${span}. ${cure}`);
  }
  const isZero = columns[0].cells[row] === 0 && columns[0].field !== SPREAD;
  return badCell(
    table,
    row,
    columns[0],
    `It has no quote. ${cure}${isZero ? " For a true zero, write the text '0%." : ""}`,
  );
}

const KINDS = {
  spread: { largest: LARGEST_SPREAD, cure: "Write a spread above 0 and up to 1,000,000 bp." },
  hazard: { largest: LARGEST_HAZARD, cure: "Write a hazard from 0 to 1,000 a year, such as 0.02." },
  probability: {
    largest: 1 - Number.EPSILON / 2,
    cure: "Write a probability as a fraction, such as 0.02 or 2%, short of certain default.",
  },
};

function readCurves(
  table: Table,
  columns: readonly Column[],
  defaulted: readonly boolean[] | undefined,
): (StatedCredit | undefined)[] {
  const { field } = columns[0];
  const kind = field === SPREAD ? "spread" : field === HAZARD ? "hazard" : "probability";
  const stated = field === SURVIVAL ? columns.map((column) => withoutIdlePercent(table, column)) : columns;
  const values = readFractions(table, stated, field === SPREAD ? "bp" : undefined);
  if (field === SPREAD) refuseDoubtfulSpreads(table, columns, values, defaulted);
  if (field === HAZARD) refuseLargeHazards(table, columns, values);
  const { largest, cure } = KINDS[kind];
  const months = columns.map(monthsOf);
  const credits: (StatedCredit | undefined)[] = [];
  for (let row = 0; row < table.size; row++) {
    let points: TenorValue[] | undefined;
    for (let i = 0; i < columns.length; i++) {
      const written = values[i][row];
      if (Number.isNaN(written)) continue;
      if (written === 0) {
        const cannotBeZero =
          field === SPREAD || field === SURVIVAL || (kind === "probability" && points?.at(-1)?.value);
        if (cannotBeZero || (table.blanksAreZeros && columns[i].cells[row] === 0)) continue;
      }
      const value = field === SURVIVAL ? 1 - written : written;
      if (!(value >= 0 && value <= largest)) {
        if (defaulted?.[row]) continue;
        throw badCell(table, row, columns[i], cure);
      }
      if (kind === "probability" && points && value < points[points.length - 1].value) {
        const direction = field === SURVIVAL ? "above" : "below";
        throw badCell(
          table,
          row,
          columns[i],
          `It is ${direction} ${points[points.length - 1].label}. Write cumulative probabilities, from today up to each tenor.`,
        );
      }
      const point = { months: months[i], label: columns[i].header, value };
      if (points) points.push(point);
      else points = [point];
    }
    if (!points && !defaulted?.[row]) throw noQuote(table, row, columns);
    credits.push(points && { kind, points });
  }
  return credits;
}

function readUpfronts(
  table: Table,
  column: Column,
  defaulted: readonly boolean[] | undefined,
  options: Options,
): (StatedCredit | undefined)[] {
  const couponColumn = findColumn(table, COUPON);
  if (!couponColumn && options.get(QUOTE_COUPON_OPTION) === undefined) {
    throw tableFault(
      "portfolio",
      "Upfront quotes need the names' own running coupon. Add a Coupon column, or an option such as quote_coupon=100.",
    );
  }
  const [upfronts] = readFractions(table, [column]);
  const coupons = couponColumn && readFractions(table, [couponColumn], "bp")[0];
  const readCoupon = (row: number): number => {
    if (!couponColumn || !coupons) return options.get(QUOTE_COUPON_OPTION)!;
    if (Number.isNaN(coupons[row]) || couponColumn.cells[row] === 0) {
      const fallback = options.get(QUOTE_COUPON_OPTION);
      if (fallback !== undefined) return fallback;
      throw badCell(
        table,
        row,
        couponColumn,
        "Fill it in, or give the option quote_coupon= for the names that have none.",
      );
    }
    // A plain 1 or 5 is the standard coupon in percent, and never one in basis points.
    const isDoubtful = coupons[row] > 0 && coupons[row] <= 10 * BASIS_POINT && !hasUnit(couponColumn, row);
    if (coupons[row] < 0 || coupons[row] > LARGEST_SPREAD || isDoubtful)
      throw badCell(table, row, couponColumn, COUPON_CURE);
    return coupons[row];
  };
  return upfronts.map((upfront, row) => {
    if (Number.isNaN(upfront) || (column.cells[row] === 0 && (table.blanksAreZeros || defaulted?.[row]))) {
      if (defaulted?.[row]) return undefined;
      throw noQuote(table, row, [column]);
    }
    if (Math.abs(upfront) >= 1) {
      throw badCell(
        table,
        row,
        column,
        "Write a fraction of notional, such as 0.035 or 3.5%, or head the column Upfront (%).",
      );
    }
    return { kind: "upfront", upfront, coupon: readCoupon(row) };
  });
}

/** A defaulted name needs no quote, so a vendor's error or a remark in its place does no harm. */
function withoutDeadQuotes(column: Column, defaulted: readonly boolean[]): Column {
  return { ...column, cells: column.cells.map((cell, row) => (defaulted[row] && !parseQuantity(cell) ? null : cell)) };
}

/** Each row fills one of the two. */
function readSpreadsAndUpfronts(
  table: Table,
  spreads: readonly Column[],
  upfronts: Column,
  defaulted: readonly boolean[] | undefined,
  options: Options,
): (StatedCredit | undefined)[] {
  const isUpfront = upfronts.cells.map((cell, row) => {
    const spread = spreads.find(({ cells }) => isFilled(cells[row]));
    if (!spread || !isFilled(cell) || defaulted?.[row]) return isFilled(cell);
    const cure = "Keep one. If that is the upfront's running coupon, move it to a Coupon column.";
    throw rowFault(
      table,
      row,
      `it has both an upfront and ${quoteCell(spread.cells[row])} under ${spread.header}. ${cure}`,
    );
  });
  const curves = readCurves(
    table,
    spreads,
    isUpfront.map((isOwn, row) => isOwn || Boolean(defaulted?.[row])),
  );
  const others = readUpfronts(
    table,
    upfronts,
    isUpfront.map((isOwn) => !isOwn),
    options,
  );
  return curves.map((curve, row) => others[row] ?? curve);
}

/** A quote for no time says nothing, unless it is that of a 0M contract that has yet to end. */
function withoutToday(table: Table, columns: Column[], options: Options): Column[] {
  const [first, ...later] = columns;
  if (first.index !== 0) return columns;
  const isCertain = (cell: Cell): boolean =>
    first.field === SURVIVAL && [1, 100].includes(parseQuantity(cell)?.value ?? NaN);
  if (standardEnd(options, 0) !== undefined && first.cells.some((cell) => isFilled(cell) && !isCertain(cell)))
    return columns;
  if (later.length === 0)
    throw tableFault("portfolio", `${quoteCell(first.header)} is for no time. Add quotes at later tenors.`);
  return later;
}

function noteIdleColumns({ columns, source }: Table, chosen: readonly Column[]): void {
  for (const column of columns) {
    const { field, header, index } = column;
    if (field === TENOR && !/maturity|quote/i.test(header))
      passOver(source, header, "Each name has one row, so this gives no tenors of a curve.");
    else if (field === COUPON && chosen[chosen.length - 1].field !== UPFRONT)
      passOver(source, header, "Only an upfront needs a coupon.");
    else if (field.role === "essential" && !chosen.includes(column)) {
      passOver(
        source,
        header,
        index === 0
          ? "It is for no time."
          : `The names' credit is read from ${chosen[0].header}${chosen.length > 1 ? ` to ${chosen[chosen.length - 1].header}` : ""}.`,
      );
    }
  }
}

/** What the table says of each name's credit. Only a defaulted name may have nothing. */
export function readCredits(
  table: Table,
  defaulted: readonly boolean[] | undefined,
  options: Options,
): (StatedCredit | undefined)[] {
  const chosen = withoutToday(table, chooseCreditColumns(table), options);
  chosen.forEach(refuseBadTenor);
  if (chosen.length < table.columns.length) noteIdleColumns(table, chosen);
  const columns = defaulted ? chosen.map((column) => withoutDeadQuotes(column, defaulted)) : chosen;
  const last = columns[columns.length - 1];
  if (last.field !== UPFRONT) return readCurves(table, columns, defaulted);
  if (columns.length === 1) return readUpfronts(table, last, defaulted, options);
  return readSpreadsAndUpfronts(table, columns.slice(0, -1), last, defaulted, options);
}
