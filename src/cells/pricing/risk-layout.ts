import { DeskError } from "../../engine/errors";
import type { StatedName } from "../../engine/market/quotes";
import type { NameRisk } from "../../engine/risk/sensitivities/name-risk";
import type { DealGreeks } from "../../engine/risk/sensitivities/stencils";
import type { Spill } from "../cell";
import { COLUMNS, type Column, chooseColumns } from "../columns";
import { BASIS_POINT } from "../numbers";
import type { Option, Options } from "../options";
import { readWord } from "../words";

const PERCENT = 0.01;

export const BY_TENOR: Option<"name" | "tenor"> = {
  key: "by",
  help: "name (the default), or tenor for a column of CS01 for each quote.",
  read: (cell, where) => readWord(cell, where, ["name", "tenor"]),
};

/** One name of a position. A name that has defaulted has no risk. */
export interface RiskRow {
  readonly name: StatedName;
  readonly risk: NameRisk | undefined;
  readonly notional: number;
}

function riskColumn(
  header: string,
  unit: number,
  pick: (risk: NameRisk, name: StatedName) => number | undefined,
): Column<RiskRow> {
  return {
    header,
    value({ name, risk, notional }) {
      const value = risk && pick(risk, name);
      return value === undefined ? undefined : notional * unit * value;
    },
  };
}

const NAME: Column<RiskRow> = { header: "Name", value: ({ name }) => name.label };
export const LOADING_DELTA = riskColumn("LoadingDelta", 1, (risk) => risk.loading);

const RISK_COLUMNS: readonly Column<RiskRow>[] = [
  NAME,
  riskColumn("CS01", BASIS_POINT, (risk) => risk.spread),
  riskColumn("HedgeRatio", 1, (risk) => risk.hedge),
  riskColumn("JumpToDefault", 1, (risk) => risk.jump),
  riskColumn("Recovery01", PERCENT, (risk) => risk.recovery),
  riskColumn("HazardDelta", 1, (risk) => risk.hazard),
  LOADING_DELTA,
];

/** In months. A name without tenors has one quote, at the deal's maturity. */
const tenorsOf = ({ credit }: StatedName): (number | undefined)[] =>
  !credit ? [] : credit.kind === "upfront" ? [undefined] : credit.points.map(({ months }) => months);

function tenorColumns(names: readonly StatedName[]): Column<RiskRow>[] {
  const tenors = [...new Set(names.flatMap(tenorsOf))].sort((a, b) => a! - b!);
  return tenors.map((months) => {
    const header = months === undefined ? "Spread" : months % 12 ? `${months}M` : `${months / 12}Y`;
    return riskColumn(header, BASIS_POINT, (risk, name) => risk.byTenor[tenorsOf(name).indexOf(months)]);
  });
}

/** The standard error of a column, under simulation. */
function errorColumn(column: Column<RiskRow>): Column<RiskRow> {
  return {
    header: `${column.header}Error`,
    value: (row) => column.value({ ...row, risk: row.risk?.errors, notional: Math.abs(row.notional) }),
    onRequest: true,
  };
}

const withErrors = (columns: readonly Column<RiskRow>[]): Column<RiskRow>[] => [
  ...columns,
  ...columns.filter((column) => column !== NAME).map(errorColumn),
];

/** By tenor, the usual columns come only through `columns=`. */
export function chooseRiskColumns(names: readonly StatedName[], options: Options): Column<RiskRow>[] {
  if (options.get(BY_TENOR) !== "tenor") return chooseColumns(withErrors(RISK_COLUMNS), options);
  const byTenor = tenorColumns(names);
  return options.get(COLUMNS) ? chooseColumns(withErrors([...RISK_COLUMNS, ...byTenor]), options) : [NAME, ...byTenor];
}

export function oneContractOnly(argument: string, count: number): DeskError {
  return new DeskError(`${argument}: found ${count} contracts, and risk is of one. Write a formula for each.`);
}

interface GreekRow {
  readonly value: number | undefined;
  readonly error?: number;
}

/** What follows each key of the list. */
export const GREEK_COLUMNS: readonly Column<GreekRow>[] = [
  { header: "Value", value: ({ value }) => value },
  { header: "Error", value: ({ error }) => error, onRequest: true },
];

const GREEKS: readonly (readonly [string, keyof DealGreeks, number])[] = [
  ["CS01", "spread", BASIS_POINT],
  ["Gamma", "gamma", BASIS_POINT ** 2],
  ["Correlation01", "correlation", PERCENT],
  ["Rate01", "rate", BASIS_POINT],
  ["Recovery01", "recovery", PERCENT],
  ["MaturityDelta", "maturity", 1],
  ["Theta", "theta", 1],
];

/** `value` and `notional` are the position's. The rest are per unit of it. */
export function layOutGreeks(
  columns: readonly Column<GreekRow>[],
  { value, notional }: { readonly value: number; readonly notional: number },
  greeks: DealGreeks,
  errors: DealGreeks | undefined,
): Spill {
  const row = (key: string, found: GreekRow): Spill[number] => [
    key,
    ...columns.map((column) => column.value(found) ?? ""),
  ];
  const times = (factor: number, perUnit: number | undefined): number | undefined =>
    perUnit === undefined ? undefined : factor * perUnit;
  return [
    row("PV", { value }),
    ...GREEKS.map(([key, greek, unit]) =>
      row(key, {
        value: times(notional * unit, greeks[greek]),
        error: times(Math.abs(notional) * unit, errors?.[greek]),
      }),
    ),
  ];
}
