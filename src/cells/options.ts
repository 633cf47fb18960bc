import { DeskError } from "../engine/errors";
import type { Cell, Range } from "./cell";
import { nearestWord } from "./words";

/** One key of the `options` argument. It is declared beside the reader that uses it. */
export interface Option<Value = unknown> {
  readonly key: string;
  /** One sentence for the reference page and the pane, with the default. */
  readonly help: string;
  /** `where` opens an error message. */
  read(value: Cell, where: string): Value;
}

/** The options of one call, already checked. */
export interface Options {
  get<Value>(option: Option<Value>): Value | undefined;
}

function pairsOf(range: Range): (readonly Cell[])[] {
  if (range[0].length > 1) return range.filter(([key]) => key !== null);
  const text = range.map(([cell]) => String(cell ?? "")).join(";");
  return text.split(";").flatMap((pair) => (pair.trim() ? [pair.split("=")] : []));
}

export function readOptions(range: Range, accepted: readonly Option[]): Options {
  const values = new Map<Option, unknown>();
  for (const [written, value] of pairsOf(range)) {
    const key = String(written).trim().toLowerCase();
    const option = accepted.find((candidate) => candidate.key === key);
    if (!option) {
      const keys = accepted.map((candidate) => candidate.key);
      throw new DeskError(`options: "${key}" is not an option here. Did you mean ${nearestWord(key, keys)}?`);
    }
    values.set(option, option.read(value ?? null, `option ${key}`));
  }
  return { get: <Value>(option: Option<Value>) => values.get(option) as Value | undefined };
}
