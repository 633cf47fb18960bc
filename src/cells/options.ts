import { DeskError } from "../engine/errors";
import { type Cell, isOmitted, quoteCell, type Range } from "./cell";
import { keyOf, readPairs } from "./option-pairs";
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

export const NO_OPTIONS: Options = { get: () => undefined };

const AMERICAN = new Map([["amortize", "amortise"]]);

function findOption(written: Cell, accepted: readonly Option[]): Option | undefined {
  const key = keyOf(written);
  return accepted.find((option) => option.key === key) ?? accepted.find((option) => option.key === AMERICAN.get(key));
}

function unknownOption(written: Cell, accepted: readonly Option[]): DeskError {
  const found = `options: ${quoteCell(written)} is not an option here.`;
  if (accepted.length === 0) return new DeskError(`${found} This function has none: leave the argument out.`);
  const keys = accepted.map((option) => option.key);
  return new DeskError(`${found} Did you mean ${nearestWord(keyOf(written), keys)}?`);
}

/** The `options` argument: `key=value; key=value`, or keys and values in two columns or two rows. */
export function readOptions(range: Range, accepted: readonly Option[]): Options {
  if ((range.length === 1 && range[0].length === 1 && range[0][0] === 0) || isOmitted(range)) return NO_OPTIONS;
  const values = new Map<Option, unknown>();
  for (const [key, cell] of readPairs(range, (written) => findOption(written, accepted) !== undefined)) {
    const option = findOption(key, accepted);
    if (!option) throw unknownOption(key, accepted);
    if (cell === null) continue;
    const value = option.read(cell, `option ${option.key}`);
    if (values.has(option) && JSON.stringify(values.get(option)) !== JSON.stringify(value)) {
      throw new DeskError(`options: ${option.key} is given twice, the second time as ${quoteCell(cell)}. Keep one.`);
    }
    values.set(option, value);
  }
  return { get: <Value>(option: Option<Value>) => values.get(option) as Value | undefined };
}
