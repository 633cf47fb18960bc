import { type Option, SHOW_INPUTS_HELP } from "../../cells/options";
import { FAMILIES } from "../../engine/copulas/families";
import type { Family } from "../../engine/copulas/family";
import { CATALOGUE } from "../../functions/catalogue";
import type { Declaration } from "../../functions/declaration";
import { EXAMPLES } from "../examples";
import type { Example } from "../examples/example";

interface Texts {
  readonly title: string;
  readonly keywords: readonly string[];
  readonly summary: string;
  /** Whatever else may be searched for. */
  readonly details: readonly string[];
}

/** Something that Help can tell about. */
export type Topic = Texts &
  (
    | { readonly kind: "Function"; readonly declared: Declaration }
    | { readonly kind: "Option"; readonly takenBy: readonly string[] }
    | { readonly kind: "Copula"; readonly family: Family }
    | { readonly kind: "Example sheet"; readonly example: Example }
  );

function functionTopic(declared: Declaration): Topic {
  const { name: title, keywords, summary, parameters, options } = declared;
  const details = [...parameters.flatMap(({ name, help }) => [name, help]), ...options.map(({ key }) => key)];
  return { kind: "Function", declared, title, keywords, summary, details };
}

/** One key may mean different things to different functions. */
function optionTopics(): Topic[] {
  const meanings = new Map<string, { option: Option; takenBy: string[] }>();
  for (const { name, options } of CATALOGUE) {
    for (const option of options) {
      const id = `${option.key} ${option.help}`;
      meanings.set(id, { option, takenBy: [...(meanings.get(id)?.takenBy ?? []), name] });
    }
  }
  const plain = { kind: "Option", keywords: [], details: [] } as const;
  const showInputs = { title: "show=inputs", summary: SHOW_INPUTS_HELP, takenBy: ["Every function but MARKET.FEED"] };
  return [
    ...[...meanings.values()].map(({ option, takenBy }) => ({
      title: `${option.key}=`,
      summary: option.help,
      takenBy,
    })),
    showInputs,
  ].map((texts) => ({ ...plain, ...texts }));
}

function copulaTopic(family: Family): Topic {
  const { name, aliases, title, summary, parameters } = family;
  const details = ["copula", ...parameters.flatMap(({ key, help }) => [key, help])];
  return { kind: "Copula", family, title, keywords: [name, ...aliases], summary, details };
}

function exampleTopic(example: Example): Topic {
  const { name: title, keywords, summary } = example;
  return { kind: "Example sheet", example, title, keywords, summary, details: ["example sheet"] };
}

export const TOPICS: readonly Topic[] = [
  ...EXAMPLES.map(exampleTopic),
  ...CATALOGUE.map(functionTopic),
  ...FAMILIES.map(copulaTopic),
  ...optionTopics(),
];
