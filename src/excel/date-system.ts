import { toRange } from "../cells/cell";
import { dayZeroOf } from "../cells/date-system";
import { isDate } from "../cells/dates";
import { dayOf } from "../engine/market/calendar";
import type { Desk } from "../functions/open-desk";
import { ask } from "./questions";

/** Options that hold a date name it in one of their keys. */
const DATED_OPTION = /valuation/i;

/** No result has a date unless an argument has one. */
export function mayHoldDates(args: readonly unknown[]): boolean {
  const isDated = (value: unknown): boolean => {
    if (Array.isArray(value)) return value.some(isDated);
    if (typeof value === "number") return value > 1e4 && isDate(value);
    if (typeof value === "string") return DATED_OPTION.test(value) || isDate(value);
    return value !== null && typeof value === "object" && isDate(toRange(value)[0][0]);
  };
  return args.some(isDated);
}

let answer: Promise<void> | undefined;

/** Sets the desk's date system to the workbook's. That can be changed at any time, and no event tells of it. */
export function followDateSystem(desk: Desk): Promise<void> {
  answer ??= ask(({ functions }) => {
    const serial = functions.date(2000, 1, 1).load("value");
    return () => serial.value;
  }).then((serial) => {
    answer = undefined;
    if (serial !== undefined) desk.dateSystem = serial + dayZeroOf(1904) === dayOf(2000, 1, 1) ? 1904 : 1900;
  });
  return answer;
}
