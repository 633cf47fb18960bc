import { DeskError } from "../../engine/errors";
import type { StatedName } from "../../engine/market/quotes";
import type { NameRisk } from "../../engine/risk/sensitivities/name-risk";
import type { Greeks } from "../../engine/risk/sensitivities/stencils";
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

/** By tenor, the usual columns come only through `columns=`. */
export function chooseRiskColumns(names: readonly StatedName[], options: Options): Column<RiskRow>[] {
  if (options.get(BY_TENOR) !== "tenor") return chooseColumns(RISK_COLUMNS, options);
  const byTenor = tenorColumns(names);
  return options.get(COLUMNS) ? chooseColumns([...RISK_COLUMNS, ...byTenor], options) : [NAME, ...byTenor];
}

export function oneContractOnly(argument: string, count: number): DeskError {
  return new DeskError(`${argument}: found ${count} contracts, and risk is of one. Write a formula for each.`);
}

/** `value` and `notional` are the position's. The rest are per unit of it. */
export function layOutGreeks(
  value: number,
  notional: number,
  risks: readonly (NameRisk | undefined)[],
  greeks: Greeks<number>,
): Spill {
  const total = (pick: (risk: NameRisk) => number): number =>
    risks.reduce((sum, risk) => sum + (risk ? pick(risk) : 0), 0);
  const row = (key: string, unit: number, perUnit: number | undefined): Spill[number] => [
    key,
    perUnit === undefined ? "" : notional * unit * perUnit,
  ];
  return [
    ["PV", value],
    row(
      "CS01",
      BASIS_POINT,
      total((risk) => risk.spread),
    ),
    row("Gamma", BASIS_POINT ** 2, greeks.gamma),
    row("Correlation01", PERCENT, greeks.correlation),
    row("Rate01", BASIS_POINT, greeks.rate),
    row(
      "Recovery01",
      PERCENT,
      total((risk) => risk.recovery),
    ),
    row("MaturityDelta", 1, greeks.maturity),
    row("Theta", 1, greeks.theta),
  ];
}
