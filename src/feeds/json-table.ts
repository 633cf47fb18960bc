import { shorten } from "../cells/cell";
import { DeskError } from "../engine/errors";
import { checkEnvelope, checkHeaders } from "./error-report";
import { checkTableSize } from "./limits";
import type { FeedRequest } from "./request";

type Fields = Record<string, unknown>;
/** Undefined stands for a field that a record does not have. */
type Rows = unknown[][];

const DEEPEST = 8;
/** A name is repeated in the header of every field below it. */
const LONGEST_HEADER = 255;
const MOST_LISTS_NAMED = 10;

const isFields = (value: unknown): value is Fields => typeof value === "object" && !!value && !Array.isArray(value);
const isScalar = (value: unknown): boolean => typeof value !== "object" || value === null;
const isFlat = (value: unknown): value is unknown[] => Array.isArray(value) && value.every(isScalar);
const listed = (names: readonly string[]): string => shorten(names.join(", "));

/** A nested field is headed by the names on the way to it: `Spread 5Y`. */
function flatten(record: Fields, into = new Map<string, unknown>(), above: string[] = []): Map<string, unknown> {
  for (const [name, value] of Object.entries(record)) {
    const header = [...above, name].join(" ");
    if (header.length > LONGEST_HEADER) throw new DeskError(`the name of the field "${shorten(header)}" is too long.`);
    if (isFields(value) && above.length < DEEPEST) flatten(value, into, [...above, name]);
    else if (!isScalar(value)) throw new DeskError(`the field "${shorten(header)}" holds more than one value.`);
    else if (into.has(header)) throw new DeskError(`a record has two fields "${shorten(header)}".`);
    else into.set(header, value);
  }
  return into;
}

function fromRecords(records: readonly Fields[]): Rows {
  const flat = records.map((record) => flatten(record));
  const header = [...new Set(flat.flatMap((fields) => [...fields.keys()]))];
  checkTableSize(flat.length + 1, header.length);
  return [header, ...flat.map((fields) => header.map((name) => fields.get(name)))];
}

function fromList(list: unknown[]): Rows {
  if (list.every(isScalar)) return list.map((value) => [value]);
  if (list.every(isFields)) return fromRecords(list);
  if (!list.every(isFlat)) throw new DeskError("its list is neither all rows nor all records.");
  // A value left out of a row would move the rest under the wrong headers.
  const odd = list.findIndex((row) => row.length !== list[0].length);
  if (odd >= 0) throw new DeskError(`row ${odd + 1} has ${list[odd].length} values, and the first ${list[0].length}.`);
  return list;
}

function fromColumns(columns: [string, unknown[]][]): Rows {
  const [, first] = columns[0];
  const odd = columns.find(([, values]) => values.length !== first.length);
  if (odd)
    throw new DeskError(`column "${shorten(odd[0])}" has ${odd[1].length} values, and the first ${first.length}.`);
  return [columns.map(([name]) => name), ...first.map((_, row) => columns.map(([, values]) => values[row]))];
}

/** The paths to the lists inside an object. */
function listsIn(fields: Fields, above: string[] = []): string[][] {
  return Object.entries(fields).flatMap(([name, value]) => {
    if (Array.isArray(value)) return [[...above, name]];
    return isFields(value) && above.length < DEEPEST ? listsIn(value, [...above, name]) : [];
  });
}

function fromFields(fields: Fields, key: string | undefined): Rows {
  if (isFlat(fields.columns) && Array.isArray(fields.data)) return fromList([fields.columns, ...fields.data]);
  const lists = listsIn(fields);
  if (lists.length === 0) {
    if (key !== undefined) return fromRecords([fields]);
    throw new DeskError(
      `it has the fields ${listed(Object.keys(fields))}, and no list. If it is one changed row, write key=.`,
    );
  }
  const columns = Object.entries(fields).filter((entry): entry is [string, unknown[]] => isFlat(entry[1]));
  if (columns.length === lists.length) return fromColumns(columns);
  if (new Set(lists.map(([first]) => first)).size === 1) return tableOf(fields[lists[0][0]], key);
  const paths = lists.slice(0, MOST_LISTS_NAMED).map((path) => path.join("."));
  throw new DeskError(`it has several lists: ${listed(paths)}. Choose one with path=.`);
}

function tableOf(value: unknown, key: string | undefined): Rows {
  if (Array.isArray(value)) return fromList(value);
  if (isFields(value)) return fromFields(value, key);
  throw new DeskError(`it is the single value ${shorten(JSON.stringify(value))}.`);
}

function follow(root: unknown, path: string): unknown {
  return path.split(".").reduce((value, name) => {
    if (!isScalar(value) && Object.hasOwn(value as Fields, name)) return (value as Fields)[name];
    const others = isFields(value) ? `, only ${listed(Object.keys(value))}` : "";
    throw new DeskError(`it has no "${shorten(name)}" for path=${others}.`);
  }, root);
}

/** The rows of the table in JSON text. An error's message follows the name of the source. */
export function readJsonTable(text: string, { path, key }: FeedRequest): Rows {
  let root: unknown;
  try {
    root = JSON.parse(text);
  } catch {
    throw new DeskError("it is not valid JSON.");
  }
  // With path=, the user has said where the quotes are, whatever else the reply holds.
  if (path === undefined && isFields(root) && !(key !== undefined && Object.hasOwn(root, key))) checkEnvelope(root);
  const rows = tableOf(path === undefined ? root : follow(root, path), key);
  checkHeaders(rows);
  return rows;
}
