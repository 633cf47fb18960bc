// A program's other values, checked by the readers that formulas use.
import { type Cell, type Range, shorten } from "../cells/cell";
import type { Option, Options } from "../cells/options";
import type { Dialect } from "../cells/wording";
import { DeskError } from "../engine/errors";
import type { BaseCorrelations, CopulaInput, Rate } from "./inputs";

export const isGiven = (value: unknown): boolean => value !== undefined && value !== null;

export const shown = (value: unknown): string =>
  typeof value === "string" ? JSON.stringify(shorten(value)) : String(value);

/** A program's key for a formula's option or argument. */
export function keyFor(option: string): string {
  return option === "portfolio" ? "names" : option.replace(/_(\w)/g, (_, letter: string) => letter.toUpperCase());
}

export function cellOf(value: unknown, key: string): Cell {
  if (Number.isFinite(value) || typeof value === "string" || typeof value === "boolean") return value as Cell;
  throw new DeskError(
    `${key}: ${isGiven(value) ? `found ${shown(value)}` : "it is missing"}. Write a number or text.`,
    { argument: key },
  );
}

/** Whatever a request holds beside its arguments. A key that means nothing would be a silent slip, so it is an error. */
export function optionsOf(settings: object, accepted: readonly Option[]): Options {
  const values = new Map<Option, unknown>();
  for (const [key, value] of Object.entries(settings)) {
    const option = accepted.find((one) => keyFor(one.key) === key);
    if (!option) {
      const keys = accepted.map((one) => keyFor(one.key)).join(", ");
      throw new DeskError(`${key}: this is not a setting here. The settings are ${keys}.`, { argument: key });
    }
    if (!isGiven(value) || (Array.isArray(value) && value.length === 0)) continue;
    values.set(option, option.read(cellOf(Array.isArray(value) ? value.join(" ") : value, key), key));
  }
  return {
    dateSystem: 1900,
    get: <Value>(option: Option<Value>) => values.get(option) as Value | undefined,
    has: (option) => values.has(option),
  };
}

/** Objects as a table with these headers, each read from the key of the same name. */
export function tableOf(rows: readonly object[], headers: readonly string[], key: string): Range {
  if (!Array.isArray(rows)) throw new DeskError(`${key}: give a list.`, { argument: key });
  const fields = headers.map((header) => header.toLowerCase().split(" ")[0]);
  return [[...headers], ...rows.map((row) => fields.map((field) => cellOf(row?.[field], `${key}, ${field}`)))];
}

export function rateRange(rate: Rate): Range {
  if (typeof rate !== "object" || !rate) return [[cellOf(rate, "rate")]];
  return tableOf(
    Object.entries(rate).map(([tenor, value]) => ({ tenor, rate: value })),
    ["Tenor", "Rate"],
    "rate",
  );
}

/** In the form of a list from `COPULA.FIT`, or of the table that states it. */
export function copulaRange(copula: CopulaInput | BaseCorrelations): Range {
  if (typeof copula !== "object" || !copula) return [[cellOf(copula, "copula")]];
  if ("skew" in copula) {
    const { skew } = copula as BaseCorrelations;
    const isSurface = Array.isArray(skew) && skew.some((point) => isGiven(point?.maturity));
    return tableOf(skew, ["Detach", "Correlation", ...(isSurface ? ["Maturity"] : [])], "copula");
  }
  const { family, matrix, states, ...parameters } = copula;
  const keys = Object.entries(parameters).filter(([, value]) => isGiven(value));
  const numbered = matrix?.map((_, place) => `Name ${place + 1}`) ?? [];
  const rows: Cell[][] = [
    ["Family", cellOf(family, "copula, family")],
    ...keys.map(([key, value]) => [key, cellOf(value, `copula, ${key}`)]),
    ...(matrix
      ? [
          ["Correlation", ...numbered],
          ...matrix.map((row, i) => [numbered[i], ...row.map((rho) => cellOf(rho, "copula, matrix"))]),
        ]
      : []),
    ...(states ? tableOf(states, ["Weight", "Mean", "Sigma"], "copula").map((row) => [...row]) : []),
  ];
  const width = Math.max(...rows.map(({ length }) => length));
  return rows.map((row) => Array.from({ length: width }, (_, column) => row[column] ?? null));
}

export function programDialect(request: object): Dialect {
  return {
    setting: (key, value) => (value === undefined ? keyFor(key) : `${keyFor(key)}: ${JSON.stringify(value)}`),
    place: keyFor,
    field: keyFor,
    arguments: Object.keys(request ?? {}),
  };
}
