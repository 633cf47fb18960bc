import type { DateOrder } from "../../cells/dates";

/** How dates and numbers are written where the user is. They decide only what the text itself leaves open. */
export interface Customs {
  readonly order: DateOrder;
  readonly mark: "." | ",";
  /** The number format of a date, such as `dd.mm.yyyy`. */
  readonly datePattern: string;
}

export const ISO_PATTERN = "yyyy-mm-dd";

export function customsOf(locale?: string): Customs {
  const western = { calendar: "gregory", numberingSystem: "latn", timeZone: "UTC" };
  const parts = new Intl.DateTimeFormat(locale, western).formatToParts(Date.UTC(2011, 8, 2));
  const fields = parts.filter(({ type }) => type !== "literal").map(({ type }) => type[0]);
  const separator = /[-/.]/.exec(parts.map(({ value }) => value).join(""))?.[0] ?? "/";
  const order = fields.indexOf("d") < fields.indexOf("m") ? "day-first" : "month-first";
  const pattern = (order === "day-first" ? ["dd", "mm", "yyyy"] : ["m", "d", "yyyy"]).join(separator);
  return {
    order,
    mark: new Intl.NumberFormat(locale).format(0.5).includes(",") ? "," : ".",
    datePattern: fields[0] === "y" ? ISO_PATTERN : pattern,
  };
}
