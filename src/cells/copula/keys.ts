import type { Parameters } from "../../engine/copulas/copula";
import { FAMILIES } from "../../engine/copulas/families";
import type { Family, ParameterRule } from "../../engine/copulas/family";
import { DeskError } from "../../engine/errors";
import { type Cell, quoteCell } from "../cell";
import { readBoolean, readNumber } from "../numbers";
import { didYouMean } from "../words";
import { copulaError, type StatedFamily } from "./stated";

/** A key as it was written, and its value. */
export type KeyValue = readonly [key: string, value: Cell];

/** Room for a parameter and its tau that were both rounded to three places. */
const TAU_AGREEMENT = 1e-3;

/** A word without case, spaces or punctuation, so that `Double t` is `double-t`. */
export function squash(word: Cell): string {
  return typeof word === "string" ? word.toLowerCase().replace(/[\s_.:'’-]+/g, "") : "";
}

const familyWord = (cell: Cell): string => squash(cell).replace(/copula$/, "");

export function findFamily(cell: Cell): Family | undefined {
  const word = familyWord(cell);
  return FAMILIES.find(({ name, aliases, title }) => [name, title, ...aliases].some((known) => squash(known) === word));
}

export function readFamilyName(cell: Cell, where: string): Family {
  const family = findFamily(cell);
  if (family) return family;
  const word = familyWord(cell);
  const names = FAMILIES.map(({ name }) => name);
  const guess = didYouMean(word ?? "", names);
  throw copulaError(where, `${quoteCell(cell)} is not a family.${guess} Write one of ${names.join(", ")}.`);
}

/** The text form with usual values, to show in a message. */
export function exampleOf(family: Family): string {
  const keys = family.parameters.filter((rule) => !rule.optional).map(({ key, typical }) => `${key}=${typical}`);
  return keys.length ? `${family.name}(${keys.join(", ")})` : family.name;
}

export function ruleOf(family: Family, key: string): ParameterRule | undefined {
  return family.parameters.find((rule) => [rule.key, ...(rule.aliases ?? [])].some((k) => squash(k) === squash(key)));
}

function unknownKey(family: Family, key: string, where: string): DeskError {
  const keys = [...family.parameters.map((rule) => rule.key), ...(family.kendall ? ["tau"] : []), "survival"];
  return copulaError(where, `${family.name} has no parameter ${quoteCell(key)}. Its keys are ${keys.join(", ")}.`);
}

function checked(family: Family, rule: ParameterRule, value: number, where: string): number {
  if (rule.allows(value)) return value;
  const percent = rule.search[1] <= 1 && value > 1 && value <= 100 ? ` For a percentage, write ${value}%.` : "";
  throw copulaError(where, `${rule.key} of ${family.name} is ${value}. Write ${rule.allowed}.${percent}`);
}

function parameterOfTau(family: Family, tau: number, where: string): Parameters {
  const { kendall } = family;
  if (!kendall) throw unknownKey(family, "tau", where);
  const value = Math.abs(tau) <= 1 ? kendall.parameter(tau) : NaN;
  const rule = ruleOf(family, kendall.key);
  if (Number.isFinite(value) && rule?.allows(value)) return { [kendall.key]: value };
  throw copulaError(
    where,
    `${family.name} cannot have a tau of ${tau}. Write a tau such as 0.3, or for ${kendall.key} ${rule?.allowed}.`,
  );
}

/** Checks values that come by key, `tau` among them, and gives them by the family's own keys. */
export function ownParameters(family: Family, values: Iterable<readonly [string, number]>, where: string): Parameters {
  const parameters: Record<string, number> = {};
  let tau: number | undefined;
  for (const [key, value] of values) {
    if (squash(key) === "tau") {
      tau = value;
      continue;
    }
    const rule = ruleOf(family, key);
    if (!rule) throw unknownKey(family, key, where);
    parameters[rule.key] = checked(family, rule, value, where);
  }
  for (const { key, replacedBy } of family.parameters) {
    const other = key in parameters && replacedBy?.find((replacement) => replacement in parameters);
    if (other)
      throw copulaError(where, `${key} and ${other} are both given. Write ${key}, or ${replacedBy?.join(" and ")}.`);
  }
  if (tau === undefined) return parameters;

  const { kendall } = family;
  if (!kendall || !(kendall.key in parameters)) return { ...parameters, ...parameterOfTau(family, tau, where) };
  const implied = kendall.tau(parameters[kendall.key]);
  if (Math.abs(implied - tau) <= TAU_AGREEMENT) return parameters;
  throw copulaError(
    where,
    `tau is ${tau}, but ${kendall.key} = ${parameters[kendall.key]} has a tau of ` +
      `${Number(implied.toFixed(4))}. Clear one of the two.`,
  );
}

/** The keys of the text form or of a list. A blank value leaves its key out. */
export function readKeys(family: Family, pairs: readonly KeyValue[], where: string): StatedFamily {
  const values = new Map<string, number>();
  let survival: boolean | undefined;
  for (const [written, value] of pairs) {
    const key = ruleOf(family, written)?.key ?? squash(written);
    const isKnown = key === "survival" || key === "tau" || ruleOf(family, key);
    if (!isKnown) throw unknownKey(family, written, where);
    if (value === null) continue;
    if (values.has(key) || (key === "survival" && survival !== undefined)) {
      throw copulaError(where, `${key} is given twice. Keep one.`);
    }
    if (key === "survival") survival = readBoolean(value, `${where}: survival`);
    else values.set(key, readNumber(value, `${where}: ${key}`));
  }
  return {
    kind: "family",
    where,
    family,
    parameters: ownParameters(family, values, where),
    survival: survival ?? false,
  };
}
