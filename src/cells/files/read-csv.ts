import Papa from "papaparse";
import { DeskError } from "../../engine/errors";
import { type Cell, type Range, toRange } from "../cell";
import { decimalMarkOf, parseQuantity } from "../numbers";
import { findDelimiter } from "./delimiter";
import { checkSize, MOST_CHARACTERS, tooLong } from "./limits";

/** Excel's way of stating the delimiter, on a first line of its own. */
const STATED_DELIMITER = /^"?sep=([^\n"])"?\n/i;
/** An identifier such as 007, or one too long for a double, is not one of these, and so keeps its digits. */
const PLAIN_NUMBER = /^[-+]?(?:(?:0|[1-9]\d{0,14})(?:\.\d*)?|\.\d+)(?:e[-+]?\d{1,2})?$/i;
const EXCEL_ERROR = /^#(?:N\/A|NAME\?|(?:NULL|DIV\/0|VALUE|REF|NUM|SPILL|CALC|BUSY)!)$/;
const COMMA_IN_NUMBER = /^[-+(−]?[\d.,'\s]*\d,\d/;
/** `="007"` and `'=text` keep a spreadsheet from interpreting a value. */
const PROTECTED_TEXT = /^="(.*)"$|^'(\s*[-=+@].*)$/s;

/** A value as it is typed, where a point is the decimal mark. Text that may be a number is left to the readers. */
export function typedCell(text: string): Cell {
  if (PLAIN_NUMBER.test(text)) return Number(text);
  if (EXCEL_ERROR.test(text)) return { error: text };
  const match = PROTECTED_TEXT.exec(text);
  return match ? (match[1] ?? match[2]) : text;
}

/** How to read the fields of one file: its delimiter settles the decimal mark, unless its numbers disagree. */
function cellReader(rows: readonly string[][], delimiter: string): (field: string) => Cell {
  if (!rows.some((row) => row.some((field) => COMMA_IN_NUMBER.test(field)))) return typedCell;
  const mark = delimiter === ";" ? "," : delimiter === "," ? "." : undefined;
  const isSettled = mark !== undefined && (decimalMarkOf(rows.flat()) ?? mark) === mark;
  return (field) => {
    const quantity = /[.,]/.test(field) && parseQuantity(field, mark ?? ".");
    if (!quantity) return typedCell(field);
    if (!isSettled) return field;
    return quantity.unit ? `${quantity.value}${quantity.unit}` : quantity.value;
  };
}

/** An unquoted delimiter in a value, as in `1,036.23`, would move the rest of its row under the wrong headers. */
function checkWidths(rows: readonly string[][], delimiter: string, firstRow: number): void {
  let header: readonly string[] | undefined;
  rows.forEach((row, index) => {
    if (row.every((field) => !PLAIN_NUMBER.test(field)) && row.every((field) => !parseQuantity(field, "."))) {
      header = row.filter(Boolean).length > 1 ? row : undefined;
    } else if (header && row.slice(header.length).some(Boolean)) {
      throw new DeskError(
        `row ${index + firstRow} has ${row.length} values under a header of ${header.length}. ` +
          `Put double quotes around a value that holds ${JSON.stringify(delimiter)}, or complete the header.`,
      );
    }
  });
}

/** The cells of CSV text, with any common delimiter and line end. An error's message follows the name of the source. */
export function readCsv(source: string): Range {
  // DOS ends a file with Ctrl-Z.
  const whole = source.replace(/\r\n?/g, "\n").replace("\x1a", "");
  const stated = STATED_DELIMITER.exec(whole);
  const text = whole.slice(stated?.[0].length);
  const delimiter = stated?.[1] ?? findDelimiter(text);
  const firstRow = stated ? 2 : 1;
  checkSize(text, delimiter);

  const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: "\n", transform: (field) => field.trim() });
  if (errors.length > 0) {
    throw new DeskError(
      `row ${(errors[0].row ?? 0) + firstRow} has a double quote that is not closed at the end of its value. ` +
        'Close it, and write a quote inside a value as "".',
    );
  }
  const long = data.findIndex((row) => row.some((field) => field.length > MOST_CHARACTERS));
  if (long >= 0) throw tooLong(long + firstRow);
  while (data.length > 0 && !data.at(-1)!.some(Boolean)) data.pop();
  checkWidths(data, delimiter, firstRow);
  const readCell = cellReader(data, delimiter);
  // In place, since a million rows take some hundred megabytes for each copy.
  const cells: Cell[][] = data;
  data.forEach((row, i) => (cells[i] = row.map(readCell)));
  return toRange(cells);
}
