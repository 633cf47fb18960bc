import type { Desk } from "../../functions/open-desk";
import { type Area, areaAt, localAddress, moved, parseAddress } from "../area";
import type { Entries, Look } from "../workbook";
import { HEADER, HEADING, INPUT, NOTE, TITLE } from "./looks";

/** Entries from the top left cell of the address `at`, a look for all of it, or both. */
export interface ExampleBlock {
  readonly at: string;
  readonly entries?: Entries;
  readonly look?: Look;
}

/** A working sheet, with made-up names and quotes. */
export interface Example {
  readonly name: string;
  readonly summary: string;
  /** The functions that it shows, and the trade's words for it, by which Help finds it. */
  readonly keywords: readonly string[];
  /** Of the columns, in pixels. */
  readonly widths: readonly number[];
  /** The cell to select, whose formula is the point of the sheet. */
  readonly focus: string;
  /** The addresses of the defined names that its formulas use. */
  readonly names?: Readonly<Record<string, string>>;
  blocks(desk: Desk): ExampleBlock[] | Promise<ExampleBlock[]>;
}

/** The looks of `blocks`, on the sheet that they are written to. */
export function looksOf(blocks: readonly ExampleBlock[], sheet: string): [Area, Look][] {
  return blocks.flatMap(({ at, look }): [Area, Look][] => (look ? [[parseAddress(at, sheet)!, look]] : []));
}

/** A number format, or `text` for a column of labels. */
type ColumnFormat = string;

export const FORMATS = {
  spread: "#,##0.00",
  percent: "0.00%",
  point: "0%",
  amount: "#,##0",
  ratio: "0.000",
  plain: "General",
};

export function intro(title: string, note: string): ExampleBlock[] {
  return [
    { at: "B1", entries: [[title]], look: TITLE },
    { at: "B2", entries: [[note]], look: NOTE },
  ];
}

export function heading(at: string, text: string): ExampleBlock {
  return { at, entries: [[text]], look: HEADING };
}

export function formula(at: string, text: string): ExampleBlock {
  return { at, entries: [[{ formula: text }]] };
}

export function numbers(at: string, numberFormat: string): ExampleBlock {
  return { at, look: { numberFormat, align: "right" } };
}

/** The looks of a table that fills the area `at`: a header row, and a format for each column. */
export function tableLooks(at: string, formats: readonly ColumnFormat[], body: Look = {}): ExampleBlock[] {
  const area = parseAddress(at)!;
  return formats.flatMap((format, column) => {
    const align = format === "text" ? "left" : "right";
    const cells = areaAt(moved(area, 1, column), area.rows - 1);
    return [
      { at: localAddress(moved(area, 0, column)), look: { ...HEADER, align } },
      { at: localAddress(cells), look: format === "text" ? { align } : { ...body, align, numberFormat: format } },
    ];
  });
}

/** A table of inputs under its header row, from the cell `at`. */
export function inputTable(at: string, entries: Entries, formats: readonly ColumnFormat[]): ExampleBlock[] {
  const area = localAddress(areaAt(parseAddress(at)!, entries.length, formats.length));
  return [{ at, entries }, ...tableLooks(area, formats, INPUT)];
}

/** Rows of a label and an input, from the cell `at`. `formats` are those of the first rows' inputs. */
export function inputList(at: string, entries: Entries, formats: readonly string[] = []): ExampleBlock[] {
  const corner = parseAddress(at)!;
  const looks = entries.map((_, down): ExampleBlock => ({
    at: localAddress(moved(corner, down, 1)),
    look: { ...INPUT, align: "right", numberFormat: formats[down] },
  }));
  return [{ at, entries }, ...looks];
}
