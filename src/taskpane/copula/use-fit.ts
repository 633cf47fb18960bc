import { useState } from "react";
import { toRange } from "../../cells/cell";
import { DATA_KINDS } from "../../cells/history/settings";
import { useHost } from "../host";
import { recordsOf } from "../parts/records";
import { useAsync } from "../parts/use-async";
import { type Draft, readDraft } from "./draft";
import { type SelectedHistory, scatterOf } from "./history";
import type { Scatter } from "./preview";

/** The options of a fit that the pane has a place for, with its words for them. */
export const CHOICES = {
  data: {
    label: "The series are",
    titles: Object.fromEntries(
      DATA_KINDS.map((kind) => [kind, kind[0].toUpperCase() + kind.slice(1).replace("_", " ")]),
    ),
  },
  structure: {
    label: "Correlations",
    titles: { exchangeable: "One for all", factor: "One factor", full: "Full matrix" } as Record<string, string>,
  },
};

type Choices = Record<keyof typeof CHOICES, string>;

export interface HistoryFit {
  readonly choices: Choices;
  choose(key: keyof Choices, value: string): void;
  /** The families, best first. */
  readonly ranking?: ReturnType<typeof recordsOf>;
  /** The one that is picked, or else the best. */
  readonly family?: string;
  pick(family: string): void;
  /** Only ever of this history, these choices and this family. */
  readonly fitted?: { readonly draft: Draft; readonly data: Scatter };
  readonly error?: string;
}

/** A message for a cell, with its advice on options turned into what can be done in the pane. */
export function inPaneWords(message: string): string {
  const worded = message
    .replace(/^data: /, "")
    .replace(/\b(data|structure)=(\w*)/g, (_, key: keyof Choices, value: string) => {
      const { label, titles } = CHOICES[key];
      return titles[value] ? `"${titles[value]}"` : `"${label}"`;
    })
    .replace(/\b(w)rite (?="[A-Z])/gi, (_, first) => (first === "W" ? "Choose " : "choose "));
  return /\b[a-z_]+=/.test(worded) ? `${worded} For that option, use COPULA.FIT in a cell.` : worded;
}

/** Ranks the families on a history, if there is one, and fits one of them. */
export function useFit(history: SelectedHistory | undefined): HistoryFit {
  const { desk } = useHost();
  const values = history?.values;
  const [choices, setChoices] = useState<Choices>({ data: "returns", structure: "exchangeable" });
  // Left unstated, returns are checked, so that levels are not fitted by mistake.
  const dataOption = choices.data === "returns" ? "" : `data=${choices.data}`;
  const options = `structure=${choices.structure}; ${dataOption}`;

  const ranked = useAsync(
    async (signal) => values && recordsOf(await desk.evaluate("COPULA.COMPARE", [values, options], { signal })),
    [values, options],
  );
  const ranking = ranked.current;
  const [picked, setPicked] = useState<{ family: string; from: unknown }>();
  const family = ranking && (picked?.from === ranking ? picked.family : String(ranking[0].Family));
  const fit = useAsync(
    async (signal) => {
      if (!values || !family) return undefined;
      const list = await desk.evaluate("COPULA.FIT", [values, family, options], { signal });
      return { draft: readDraft(toRange(list)), data: await scatterOf(values, dataOption, desk.dateSystem) };
    },
    [ranking, family, picked],
  );
  const error = ranked.error ?? fit.error;
  return {
    choices,
    choose: (key, value) => setChoices({ ...choices, [key]: value }),
    ranking,
    family,
    pick: (one) => setPicked({ family: one, from: ranking }),
    fitted: fit.current,
    error: error && inPaneWords(error),
  };
}
