// Many servers report a failure in JSON under status 200. Its code is a number, so it could pass for a table of quotes.
import { shorten } from "../cells/cell";
import { DeskError } from "../engine/errors";

const NAMES_A_FAULT = /^(errors?|err|fault|exception|message|msg|detail)/i;
/** The other fields of such reports, and none of a quote. */
const ABOUT_A_FAULT = /code|status|^(title|type|reason|description|id|time(stamp)?|path|retry.*|ok|success)$/i;
const ALL_IS_WELL = /^(null|false|0|\[\]|\{\}|"(|0|ok|none|false|success)")$/i;

function statesFailure([name, value]: [string, unknown]): boolean {
  if (/^(errors?|fault|exception)$/i.test(name)) return !ALL_IS_WELL.test(JSON.stringify(value));
  if (/^(ok|success)$/i.test(name)) return value === false;
  return /^status$/i.test(name) && /^(error|fail(ed|ure)?)$/i.test(String(value));
}

/** The texts in a report, which say more in a cell than its braces would. */
function textsIn(value: unknown): string[] {
  if (typeof value === "object" && value !== null) return Object.values(value).flatMap(textsIn);
  return typeof value === "string" ? [value] : [];
}

function refuse(report: unknown): never {
  throw new DeskError(`it reports an error: "${shorten(textsIn(report).join(", ") || JSON.stringify(report))}".`);
}

/** Refuses a reply that says that it failed. A list of numbers under `Error` is a column. */
export function checkEnvelope(fields: Record<string, unknown>): void {
  const isColumn = (value: unknown): boolean => Array.isArray(value) && value.some((one) => typeof one === "number");
  if (Object.entries(fields).some((field) => !isColumn(field[1]) && statesFailure(field))) refuse(fields);
}

/** Refuses a table whose headers are all those of a report. */
export function checkHeaders([header = [], ...rows]: unknown[][]): void {
  const names = header.map(String);
  const isReport = names.every((name) => NAMES_A_FAULT.test(name) || ABOUT_A_FAULT.test(name));
  if (isReport && names.some((name) => NAMES_A_FAULT.test(name))) refuse(rows);
}
