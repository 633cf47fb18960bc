// Puts the engine's refusals into words, for those who write formulas and for those who write programs.
import { DeskError, Refusal, type Remedy, inArgument } from "../engine/errors";

/** How a caller writes a setting. */
export interface Dialect {
  setting(key: string, value?: string | number): string;
  /** How a message opens about an argument or a setting. */
  place(argument: string): string;
  /** What the error's field calls it. */
  field(argument: string): string;
  /** All that the caller could have given. */
  readonly arguments: readonly string[];
}

const REMEDIES: Record<Remedy, (setting: Dialect["setting"]) => string> = {
  simulate: (setting) => `write ${setting("method", "montecarlo")}`,
  integrate: (setting) => `write ${setting("method", "quadrature")}`,
  "looser-tolerance": (setting) => `allow more with ${setting("tolerance")}`,
  "more-paths": (setting) => `write more ${setting("paths")}`,
  "importance-sampling": (setting) => `write ${setting("importance", "auto")}`,
  "one-factor": (setting) => `add ${setting("factors", 1)} to price a matrix by its nearest factor form`,
  "two-factors": (setting) => `add ${setting("factors", 2)}, to use the nearest correlations of two factors`,
  "factor-form": (setting) => `price a matrix by quadrature with ${setting("factors")}`,
  "fewer-correlations": (setting) => `use ${setting("structure", "factor")} or ${setting("structure", "exchangeable")}`,
  "likelihood-or-kendall": (setting) => `write ${setting("method", "mpl")} or ${setting("method", "kendall")}`,
  kendall: (setting) => `use ${setting("method", "kendall")}`,
  "margins-first": (setting) => `use ${setting("method", "ifm")}`,
  "drop-stale": (setting) => `write ${setting("stale", "drop")}`,
  "one-correlation": (setting) => `use ${setting("structure", "exchangeable")}`,
  "hidden-factor": (setting) => `use ${setting("structure", "factor")}`,
  "no-index": (setting) => `leave ${setting("index")} out`,
};

interface Declared {
  readonly parameters: readonly { readonly name: string }[];
  readonly options: readonly { readonly key: string }[];
}

/** The dialect of a worksheet function. Where an argument and an option share a name, as `data` does, it is the argument. */
export function formulaDialect({ parameters, options }: Declared): Dialect {
  const isOption = (name: string): boolean =>
    options.some(({ key }) => key === name) && !parameters.some((parameter) => parameter.name === name);
  return {
    setting: (key, value = "") => `${key}=${value}`,
    place: (argument) => (isOption(argument) ? `option ${argument}` : argument),
    field: (argument) => argument,
    get arguments() {
      return [...parameters.map(({ name }) => name), ...options.map(({ key }) => key), "options"];
    },
  };
}

/** A reader of one value knows only the words that open its message, and those say which argument it was given. */
function withArgument(error: DeskError, dialect: Dialect): DeskError {
  const [opening] = /^(?:option )?[a-zA-Z_]+/.exec(error.message) ?? [""];
  const argument = dialect.arguments.find((name) => opening === name || opening === `option ${name}`);
  return argument ? new DeskError(error.message, { ...error, argument }) : error;
}

/** The error as its caller should see it. One that is no DeskError passes unchanged. */
export function worded<Thrown>(error: Thrown, dialect: Dialect): Thrown | DeskError {
  if (!(error instanceof Refusal))
    return error instanceof DeskError && !error.argument ? withArgument(error, dialect) : error;
  const { setting, place, field } = dialect;
  const { argument, problem, remedies = [] } = error.grounds;
  const advice = remedies.map((remedy) => REMEDIES[remedy](setting)).join(", or ");
  const sentences = advice ? `${problem} ${advice[0].toUpperCase()}${advice.slice(1)}.` : problem;
  return new DeskError(argument ? `${place(argument)}: ${sentences}` : sentences, {
    ...error.grounds,
    argument: argument && field(argument),
  });
}

/** Runs a reader whose faults are about the argument `usual`, where that is known as `actual`. */
export function readAs<Value>(usual: string, actual: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    if (error instanceof Refusal || !(error instanceof DeskError) || !error.message.startsWith(usual))
      throw inArgument(error, usual, actual);
    throw new DeskError(actual + error.message.slice(usual.length), { ...error, argument: actual });
  }
}
