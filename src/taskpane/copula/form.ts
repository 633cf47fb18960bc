import type { Spill } from "../../cells/cell";
import { applyUnit, parseQuantity } from "../../cells/numbers";
import { familyOf } from "../../engine/copulas/families";
import type { ParameterRule } from "../../engine/copulas/family";
import { DeskError } from "../../engine/errors";
import { type Draft, listOf } from "./draft";

/** The editor's controls as they stand. */
export interface Form {
  readonly draft: Draft;
  /** By parameter, the text of each box that holds no allowed value. While there is any, `draft` is not the choice. */
  readonly refused?: Readonly<Record<string, string>>;
}

const without = <Value>(record: Readonly<Record<string, Value>>, key: string): Record<string, Value> =>
  Object.fromEntries(Object.entries(record).filter(([other]) => other !== key));

/** Undefined leaves the parameter out. */
export function withParameter({ draft, refused = {} }: Form, key: string, value: number | undefined): Form {
  const parameters = value === undefined ? without(draft.parameters, key) : { ...draft.parameters, [key]: value };
  return { draft: { ...draft, parameters }, refused: without(refused, key) };
}

export function withTyped(form: Form, rule: ParameterRule, text: string): Form {
  const quantity = parseQuantity(text);
  const value = quantity && applyUnit(quantity.value, quantity.unit);
  const mayBeLeftOut = Boolean(rule.optional ?? rule.replacedBy) && text.trim() === "";
  if (value === undefined ? mayBeLeftOut : rule.allows(value)) return withParameter(form, rule.key, value);
  return { ...form, refused: { ...form.refused, [rule.key]: text } };
}

export function hasRefusals({ refused = {} }: Form): boolean {
  return Object.keys(refused).length > 0;
}

/** The list to write. Throws where a box holds what its parameter cannot be. */
export function chosenList({ draft, refused = {} }: Form): Spill {
  const rule = familyOf(draft.family).parameters.find(({ key }) => key in refused);
  if (!rule) return listOf(draft);
  const found = refused[rule.key].trim() === "" ? "is blank" : `cannot be ${refused[rule.key].trim()}`;
  throw new DeskError(`Nothing was written: ${rule.key} ${found}. Write ${rule.allowed}.`);
}
