// Puts a reading into the pane's words. It knows items, and no function, so a new function's inputs show by themselves.
import { BASIS_POINT } from "../../../cells/numbers";
import type { Engine } from "../../../cells/pricing/method";
import { MARKET } from "../../../cells/reading/market";
import { type Fact, PASSED_OVER } from "../../../cells/reading/notebook";
import type { ArgumentReading } from "../../../cells/reading/reading";
import { USUAL_PATHS } from "../../../cells/simulation";
import { countOf, formatNumber, formatPercent, listed } from "../../parts/format";
import type { Deal } from "../deal";
import { engineOf } from "../effort";

export interface FactLine {
  readonly label: string;
  readonly text: string;
  readonly note?: string;
}

/** The facts about each name or point, a row for each and a column for each item. */
export interface Details {
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
  readonly count: number;
}

export interface Description {
  readonly title: string;
  readonly lines: readonly FactLine[];
  readonly details: Details | undefined;
}

/** Fractions that a desk speaks of in percent. */
const IN_PERCENT = /^(Attach|Detach|Recovery|PD|Hazard|Upfront|Interest|Volatility|Rate$|(Flat|Zero) rate)/;
const MOST_ROWS = 500;
/** Up to this many rows are shown as they are. More are summed up, and shown on request. */
export const FEW_ROWS = 8;
const MOST_SUMMARIES = 12;

function formatValue({ item, value, unit }: Fact): string {
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (typeof value === "string") return value;
  if (unit !== undefined) return `${formatNumber(value, 6)}\u00a0${unit}`;
  return IN_PERCENT.test(item) ? formatPercent(value) : formatNumber(value, 6);
}

/** The header, and what it was taken for where it does not say so itself. */
function formatColumn({ value, note = "" }: Fact): string {
  const meaning = note.replace(/^Read as |\.$/g, "");
  return String(value).toLowerCase().includes(meaning.toLowerCase()) ? String(value) : `${value} as ${meaning}`;
}

function linesOf(title: string, facts: readonly Fact[]): FactLine[] {
  // Facts of one item make one line, unless their notes differ.
  const groups = new Map<string, Fact[]>();
  for (const fact of facts) {
    const key = fact.item === "Column" ? fact.item : `${fact.item} ${fact.note}`;
    groups.set(key, [...(groups.get(key) ?? []), fact]);
  }
  return [...groups.values()].map((group) => {
    const [{ item, note, value }] = group;
    if (item === "Column") return { label: "Columns", text: listed(group.map(formatColumn)) };
    if (item === "Cells") return { label: title, text: `${value} cells` };
    const label = { [PASSED_OVER]: "Not used", "As written": title }[item] ?? item;
    return { label, text: listed(group.map(formatValue)), note };
  });
}

interface Extent {
  lowest: Fact;
  highest: Fact;
  count: number;
}

function extentLine(label: string, { lowest, highest, count }: Extent, names: number): FactLine {
  if (typeof lowest.value === "boolean") return { label, text: `${count} of ${names}` };
  const [from, to] = [formatValue(lowest), formatValue(highest)];
  const among = count < names ? ` for ${count} of ${names}` : from === to ? " for all" : "";
  return { label, text: (from === to ? from : `${from} to ${to}`) + among };
}

function tabulate(argument: ArgumentReading): { details: Details | undefined; summary: FactLine[] } {
  const rows = new Map<string, Map<string, string>>();
  const extents = new Map<string, Extent>();
  const names = new Set<string>();
  for (const fact of argument.details()) {
    const { name, item, value } = fact;
    if (names.add(name).size <= MOST_ROWS) rows.set(name, (rows.get(name) ?? new Map()).set(item, formatValue(fact)));
    const { lowest, highest, count } = extents.get(item) ?? { lowest: fact, highest: fact, count: 0 };
    extents.set(item, {
      lowest: value < lowest.value ? fact : lowest,
      highest: value > highest.value ? fact : highest,
      count: count + 1,
    });
  }
  if (names.size === 0) return { details: undefined, summary: [] };
  const items = [...extents.keys()];
  const summed = [...extents].filter(([, { lowest }]) => names.size > FEW_ROWS && typeof lowest.value !== "string");
  return {
    details: {
      header: [/^\d+$/.test([...names][0]) ? "No." : "Name", ...items],
      rows: [...rows].map(([name, texts]) => [name, ...items.map((item) => texts.get(item) ?? "")]),
      count: names.size,
    },
    summary: summed.slice(0, MOST_SUMMARIES).map(([item, extent]) => extentLine(item, extent, names.size)),
  };
}

function describeEngine({ method, accuracy, factors, paths = USUAL_PATHS, sampling }: Engine): string {
  const form = factors === undefined ? "" : `, on the nearest form with ${countOf(factors, "factor")}`;
  if (method !== "montecarlo")
    return { auto: "Automatic", quadrature: "Quadrature", fft: "Quadrature, by FFT" }[method] + form;
  const points = sampling.sampler === "sobol" ? "Sobol" : "random";
  const length = accuracy
    ? `${points} paths to a standard error of ${formatNumber(accuracy.absolute / BASIS_POINT)}\u00a0bp`
    : countOf(paths, `${points} path`);
  return `Monte Carlo: ${length}, seed\u00a0${sampling.seed}${form}`;
}

/** What the options came to, with their defaults. */
function settledLines(deal: Deal): FactLine[] {
  const [engine, terms] = [engineOf(deal), deal.ranges.maturity && deal.reading.find(MARKET)?.terms];
  const premium =
    terms && `${countOf(terms.frequency, "payment")} a year, ${terms.accrual ? "with" : "without"} accrual on default`;
  return [
    ...(premium ? [{ label: "Premium", text: premium }] : []),
    ...(engine ? [{ label: "Method", text: describeEngine(engine) }] : []),
  ];
}

/** The two ends of the tranches read better as one table. */
function withTranchesJoined(readings: readonly ArgumentReading[]): ArgumentReading[] {
  const detach = readings.find(({ argument, isNoted }) => argument === "detach" && isNoted);
  return readings.flatMap((one) => {
    if (!detach || one.argument !== "attach") return one === detach ? [] : one;
    const details = (): ReturnType<ArgumentReading["details"]> => [...one.details(), ...detach.details()];
    return { ...one, argument: "tranches", facts: [...one.facts, ...detach.facts], details };
  });
}

/** How each argument was read, in the user's units. */
export function describeDeal(deal: Deal): Description[] {
  const descriptions = withTranchesJoined(deal.reading.arguments).map((reading) => {
    const title = reading.argument[0].toUpperCase() + reading.argument.slice(1).replaceAll("_", " ");
    const { details, summary } = tabulate(reading);
    const settled = reading.argument === "options" ? settledLines(deal) : [];
    return { title, lines: [...linesOf(title, reading.facts), ...summary, ...settled], details };
  });
  return descriptions.filter(({ lines, details }) => lines.length > 0 || details);
}
