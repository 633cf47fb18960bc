import { DeskError } from "../../engine/errors";
import type { NameQuote } from "../../engine/market/quotes";
import type { NameRisk } from "../../engine/risk/sensitivities/name-risk";
import type { DealGreeks } from "../../engine/risk/sensitivities/stencils";
import type { Spill } from "../cell";
import { COLUMNS, type ResultColumn, chooseColumns } from "../columns";
import { BASIS_POINT } from "../numbers";
import type { Option, Options } from "../options";
import type { ContractGreeks, GreekFigures, NameFigures, NameSensitivities } from "../results";
import { readWord } from "../words";

const PERCENT = 0.01;

export const BY_TENOR: Option<"name" | "tenor"> = {
  key: "by",
  help: "name (the default), or tenor for a column of CS01 for each quote.",
  read: (cell, where) => readWord(cell, where, ["name", "tenor"]),
};

export const BY_TENOR_OR_DETACH: Option<"name" | "tenor" | "detach"> = {
  key: "by",
  help: "name (the default), tenor for a column of CS01 for each quote, or detach for Correlation01 at each point of a skew.",
  read: (cell, where) => readWord(cell, where, ["name", "tenor", "detach"]),
};

/** A position's slope by the correlation at one point of its skew. */
export const POINT_COLUMNS: readonly ResultColumn<{
  detachment: number;
  slope: number | undefined;
  notional: number;
}>[] = [
  { header: "Detach", value: ({ detachment }) => detachment },
  { header: "Correlation01", value: ({ slope, notional }) => slope && notional * PERCENT * slope },
];

function tenorHeader(months: number | undefined): string {
  return months === undefined ? "Spread" : months % 12 ? `${months}M` : `${months / 12}Y`;
}

/** In months. A name without tenors has one quote, at the deal's maturity. */
const tenorsOf = ({ credit }: NameQuote): (number | undefined)[] =>
  !credit ? [] : credit.kind === "upfront" ? [undefined] : credit.points.map(({ months }) => months);

export function cs01ByTenor(name: NameQuote, slopes: readonly number[], notional: number): NameFigures["cs01ByTenor"] {
  return Object.fromEntries(
    tenorsOf(name).map((months, k) => [tenorHeader(months), notional * BASIS_POINT * slopes[k]]),
  );
}

function nameFigures(name: NameQuote, risk: NameRisk, notional: number): NameFigures {
  return {
    cs01: notional * BASIS_POINT * risk.spread,
    cs01ByTenor: cs01ByTenor(name, risk.byTenor, notional),
    hedgeRatio: notional * risk.hedge,
    jumpToDefault: notional * risk.jump,
    recovery01: notional * PERCENT * risk.recovery,
    hazardDelta: notional * risk.hazard,
    loadingDelta: risk.loading === undefined ? undefined : notional * risk.loading,
  };
}

/** One name of a position of this notional, in the desk's units. */
export function nameSensitivities(name: NameQuote, risk: NameRisk | undefined, notional: number): NameSensitivities {
  if (!risk) return { name: name.label };
  const errors = risk.errors && nameFigures(name, risk.errors, Math.abs(notional));
  return { name: name.label, ...nameFigures(name, risk, notional), errors };
}

type RiskColumn = ResultColumn<NameSensitivities>;

const NAME: RiskColumn = { header: "Name", value: ({ name }) => name };
export const LOADING_DELTA: RiskColumn = { header: "LoadingDelta", value: ({ loadingDelta }) => loadingDelta };

const RISK_COLUMNS: readonly RiskColumn[] = [
  NAME,
  { header: "CS01", value: ({ cs01 }) => cs01 },
  { header: "HedgeRatio", value: ({ hedgeRatio }) => hedgeRatio },
  { header: "JumpToDefault", value: ({ jumpToDefault }) => jumpToDefault },
  { header: "Recovery01", value: ({ recovery01 }) => recovery01 },
  { header: "HazardDelta", value: ({ hazardDelta }) => hazardDelta },
  LOADING_DELTA,
];

export function tenorColumns(names: readonly NameQuote[]): ResultColumn<Pick<NameSensitivities, "cs01ByTenor">>[] {
  const tenors = [...new Set(names.flatMap(tenorsOf))].sort((a, b) => a! - b!);
  return tenors.map(tenorHeader).map((header) => ({ header, value: (row) => row.cs01ByTenor?.[header] }));
}

/** The standard error of a column, under simulation. */
function errorColumn({ header, value }: RiskColumn): RiskColumn {
  return { header: `${header}Error`, value: ({ name, errors }) => value({ name, ...errors }), onRequest: true };
}

const withErrors = (columns: readonly RiskColumn[]): RiskColumn[] => [
  ...columns,
  ...columns.filter((column) => column !== NAME).map(errorColumn),
];

/** By tenor, the usual columns come only through `columns=`. */
export function chooseRiskColumns(names: readonly NameQuote[], isByTenor: boolean, options: Options): RiskColumn[] {
  if (!isByTenor) return chooseColumns(withErrors(RISK_COLUMNS), options);
  const byTenor = tenorColumns(names);
  return options.get(COLUMNS) ? chooseColumns(withErrors([...RISK_COLUMNS, ...byTenor]), options) : [NAME, ...byTenor];
}

export function oneContractOnly(argument: string, count: number): DeskError {
  return new DeskError(`${argument}: found ${count} contracts, and risk is of one. BOOK.RISK nets several.`);
}

interface GreekRow {
  readonly value: number | undefined;
  readonly error?: number;
}

/** What follows each key of the list. */
export const GREEK_COLUMNS: readonly ResultColumn<GreekRow>[] = [
  { header: "Value", value: ({ value }) => value },
  { header: "Error", value: ({ error }) => error, onRequest: true },
];

export function greekFigures(greeks: DealGreeks, notional: number): GreekFigures {
  const times = (unit: number, perUnit: number | undefined): number | undefined =>
    perUnit === undefined ? undefined : notional * unit * perUnit + 0;
  return {
    cs01: notional * BASIS_POINT * greeks.spread + 0,
    gamma: times(BASIS_POINT ** 2, greeks.gamma),
    correlation01: times(PERCENT, greeks.correlation),
    rate01: times(BASIS_POINT, greeks.rate),
    recovery01: notional * PERCENT * greeks.recovery,
    maturityDelta: times(1, greeks.maturity),
    theta: times(1, greeks.theta),
  };
}

/** `pv` and `notional` are the position's. The Greeks and their errors are per unit of it. */
export function contractGreeks(
  pv: number,
  notional: number,
  greeks: DealGreeks,
  errors: DealGreeks | undefined,
): ContractGreeks {
  return { pv, ...greekFigures(greeks, notional), errors: errors && greekFigures(errors, Math.abs(notional)) };
}

const GREEK_KEYS: Record<keyof GreekFigures, string> = {
  cs01: "CS01",
  gamma: "Gamma",
  correlation01: "Correlation01",
  rate01: "Rate01",
  recovery01: "Recovery01",
  maturityDelta: "MaturityDelta",
  theta: "Theta",
};

export function layOutGreeks(columns: readonly ResultColumn<GreekRow>[], greeks: ContractGreeks): Spill {
  const row = (key: string, found: GreekRow): Spill[number] => [
    key,
    ...columns.map((column) => column.value(found) ?? ""),
  ];
  const figures = Object.keys(GREEK_KEYS) as (keyof GreekFigures)[];
  return [
    row("PV", { value: greeks.pv }),
    ...figures.map((figure) => row(GREEK_KEYS[figure], { value: greeks[figure], error: greeks.errors?.[figure] })),
  ];
}
