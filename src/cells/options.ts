import { DeskError } from "../engine/errors";
import { type Cell, isErrorCell, isOmitted, quoteCell, type Range } from "./cell";
import type { DateSystem } from "./date-system";
import { keyOf, readPairs } from "./option-pairs";
import { didYouMean, readWord } from "./words";

/** One key of the `options` argument. It is declared beside the reader that uses it. */
export interface Option<Value = unknown> {
  readonly key: string;
  /** One sentence for the reference page and the pane, with the default. */
  readonly help: string;
  /** For an option that its reader asks for only where it needs it: why it was passed over if nobody did. */
  readonly idle?: string;
  /** `where` opens an error message. */
  read(value: Cell, where: string, dateSystem?: DateSystem): Value;
  /** For a value that refers to the call's other arguments, and must be found in one of them. */
  check?(value: Value, ranges: readonly Range[]): void;
}

/** The options of one call, already checked. */
export interface Options {
  /** That of the calling workbook, for every serial date in the arguments and the result. */
  readonly dateSystem: DateSystem;
  get<Value>(option: Option<Value>): Value | undefined;
  /** Whether it is given. Unlike `get`, this does not count as a use of it. */
  has(option: Option): boolean;
}

/** The options as the desk holds them. */
export interface GivenOptions extends Options {
  readonly written: ReadonlyMap<Option, number | string | boolean>;
  /** `show=inputs`, which every function takes and none sees. */
  readonly showsInputs: boolean;
}

export const NO_OPTIONS: GivenOptions = {
  dateSystem: 1900,
  get: () => undefined,
  has: () => false,
  written: new Map(),
  showsInputs: false,
};

export const SHOW_INPUTS_HELP = "show=inputs spills how the arguments were understood, in place of the result.";

const AMERICAN = new Map([["amortize", "amortise"]]);

function findOption(written: Cell, accepted: readonly Option[]): Option | undefined {
  const key = keyOf(written);
  return accepted.find((option) => option.key === key) ?? accepted.find((option) => option.key === AMERICAN.get(key));
}

export function isOptionKey(written: Cell, accepted: readonly Option[]): boolean {
  return findOption(written, accepted) !== undefined || keyOf(written) === "show";
}

function unknownOption(written: Cell, accepted: readonly Option[]): DeskError {
  const found = `options: ${quoteCell(written)} is not an option here.`;
  if (accepted.length === 0) return new DeskError(`${found} This function has none: leave the argument out.`);
  const keys = accepted.map((option) => option.key);
  return new DeskError(found + (didYouMean(keyOf(written), keys) || ` The options are ${keys.join(", ")}.`));
}

/** The `options` argument: `key=value; key=value`, or keys and values in two columns or two rows. */
export function readOptions(
  range: Range,
  accepted: readonly Option[],
  dateSystem: DateSystem = 1900,
  others?: readonly Range[],
): GivenOptions {
  if ((range.length === 1 && range[0].length === 1 && range[0][0] === 0) || isOmitted(range))
    return { ...NO_OPTIONS, dateSystem };
  const values = new Map<Option, unknown>();
  const written = new Map<Option, number | string | boolean>();
  let showsInputs = false;
  for (const [key, cell] of readPairs(range, (key) => isOptionKey(key, accepted))) {
    const option = findOption(key, accepted);
    if (keyOf(key) === "show" && (!option || keyOf(cell) === "inputs")) {
      showsInputs ||= cell !== null && readWord(cell, "option show", ["inputs"]) === "inputs";
      continue;
    }
    if (!option) throw unknownOption(key, accepted);
    if (cell === null) continue;
    const value = option.read(cell, `option ${option.key}`, dateSystem);
    if (values.has(option) && JSON.stringify(values.get(option)) !== JSON.stringify(value)) {
      throw new DeskError(`options: ${option.key} is given twice, the second time as ${quoteCell(cell)}. Keep one.`);
    }
    if (others) option.check?.(value, others);
    values.set(option, value);
    written.set(option, isErrorCell(cell) ? cell.error : cell);
  }
  return {
    dateSystem,
    get: <Value>(option: Option<Value>) => values.get(option) as Value | undefined,
    has: (option) => values.has(option),
    written,
    showsInputs,
  };
}

/** For a reader that must not see some options, which the function takes in another sense. */
export function withoutOptions(options: Options, ...hidden: Option[]): Options {
  return {
    dateSystem: options.dateSystem,
    get: (option) => (hidden.includes(option) ? undefined : options.get(option)),
    has: (option) => !hidden.includes(option) && options.has(option),
  };
}
