import { DeskError } from "../../engine/errors";
import { quoteCell } from "../cell";
import { applyUnit, readNumber } from "../numbers";
import type { Option, Options } from "../options";
import { LOOSE } from "../table/layout";
import { badCell, readColumnNumbers } from "../table/numbers";
import { type Column, findColumn, placeInTable, type Table } from "../table/read";
import { LGD, RECOVERY } from "./fields";
import { inRow, tableFault } from "../table/faults";

export const STANDARD_RECOVERY = 0.4;
const AGREEMENT = 1e-9;

export const RECOVERY_OPTION: Option<number> = {
  key: "recovery",
  help: "Recovery of the names that have none, as a fraction. It is 40% where the portfolio has no Recovery column.",
  idle: "Every name has a recovery of its own.",
  read(cell, where) {
    const recovery = readNumber(cell, where);
    if (recovery >= 0 && recovery < 1) return recovery;
    throw new DeskError(`${where}: found ${quoteCell(cell)}. Write a fraction from 0 to below 1, such as 0.4 or 40%.`);
  },
};

/** The column as fractions, with NaN where a cell is blank, or the 0 that Excel may pass for a blank. */
function readShares(table: Table, column: Column): number[] {
  const { values, units } = readColumnNumbers(table, column);
  let above = -1;
  let below = -1;
  for (let row = values.length - 1; row >= 0; row--) {
    if (units?.[row]) continue;
    if (values[row] > 1) above = row;
    else if (values[row] > 0) below = row;
  }
  if (above >= 0 && below >= 0) {
    throw inRow(
      table,
      above,
      `${placeInTable(table, above, column)}: found ${values[above]}, but ${placeInTable(table, below).slice(table.argument.length + 2)} has ${values[below]}. Write every ${column.field.title} as a fraction, or every one in percent.`,
    );
  }
  const unit = above >= 0 ? "%" : undefined;
  return values.map((value, row) => (value === 0 && !units?.[row] ? NaN : applyUnit(value, units?.[row] ?? unit)));
}

function readRecoveryColumn(table: Table, column: Column): number[] {
  const isLoss = column.field === LGD;
  const recoveries = readShares(table, column);
  for (let row = 0; row < recoveries.length; row++) {
    if (isLoss) recoveries[row] = 1 - recoveries[row];
    if (!(recoveries[row] < 0 || recoveries[row] >= 1)) continue;
    const cell = column.cells[row];
    const cure = isLoss
      ? "Write a loss given default above 0 and up to 100%."
      : cell === 100 || cell === 500
        ? `That looks like a coupon. If so, head the column Coupon or add ignore=${column.header}, and the recovery is then 40% or that of recovery=.`
        : "Write a recovery from 0 to below 100%.";
    throw badCell(table, row, column, cure);
  }
  return recoveries;
}

/** `Recovery | 25%` above a table without that column would otherwise be passed over for the standard 40%. */
function refuseRecoveryInNotes(table: Table): void {
  for (const row of table.notes) {
    const text = row.filter((cell) => typeof cell === "string" || (typeof cell === "number" && cell !== 0)).join(" ");
    const stated = /\b(?:recovery|lgd)\D{0,20}\d[\d.,]*%?/i.exec(text)?.[0];
    if (stated === undefined || /^recovery\D*(?:40%?|0[.,]40?)[.,]?$/i.test(stated)) continue;
    throw tableFault(
      "portfolio",
      `a note says ${quoteCell(stated)}, but notes are not read. Add a Recovery column, or the option recovery=.`,
    );
  }
}

/** Each name's recovery, from `Recovery` or `LGD`, or else from the option. */
export function readRecoveries(table: Table, options: Options): readonly number[] {
  const [stated, loss] = [findColumn(table, RECOVERY), findColumn(table, LGD)];
  const column = stated && loss && stated.fit === LOOSE && loss.fit < LOOSE ? loss : (stated ?? loss);
  if (!column) {
    const fallback = options.get(RECOVERY_OPTION);
    if (fallback === undefined) refuseRecoveryInNotes(table);
    return new Array<number>(table.size).fill(fallback ?? STANDARD_RECOVERY);
  }
  const recoveries = readRecoveryColumn(table, column);
  if (loss && column !== loss && (loss.fit < LOOSE || column.fit === LOOSE)) {
    readRecoveryColumn(table, loss).forEach((implied, row) => {
      if (Number.isNaN(recoveries[row])) recoveries[row] = implied;
      else if (Math.abs(recoveries[row] - implied) > AGREEMENT) {
        throw badCell(
          table,
          row,
          loss,
          `It is not 1 less the ${column.header} beside it. Keep one of the two columns.`,
        );
      }
    });
  }
  for (let row = 0; row < recoveries.length; row++) {
    if (!Number.isNaN(recoveries[row])) continue;
    const fallback = options.get(RECOVERY_OPTION);
    if (fallback === undefined) {
      const zero =
        column.field === LGD ? "" : " For a true zero, write the text '0%, since Excel may pass a blank as 0.";
      throw badCell(
        table,
        row,
        column,
        `Fill it in, or give the option recovery= for the names that have none.${zero}`,
      );
    }
    recoveries[row] = fallback;
  }
  return recoveries;
}
