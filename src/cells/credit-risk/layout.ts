import { DeskError } from "../../engine/errors";
import { groupBy, sum } from "../../engine/math/lists";
import type { CreditRisk } from "../../engine/risk/credit/exposures";
import type { Spill } from "../cell";
import { type ResultColumn, chooseColumns, layOutTable } from "../columns";
import type { CopulaNames } from "../copula/stated";
import type { Options } from "../options";
import { labelKey } from "../portfolio/labels";

export interface FoundRisk extends CreditRisk {
  readonly method: string;
}

const KEYS: readonly ResultColumn<FoundRisk>[] = [
  { header: "ExpectedLoss", value: ({ expectedLoss }) => expectedLoss },
  { header: "StDev", value: ({ deviation }) => deviation },
  { header: "VaR", value: ({ valueAtRisk }) => valueAtRisk },
  { header: "ES", value: ({ shortfall }) => shortfall },
  { header: "UnexpectedLoss", value: ({ valueAtRisk, expectedLoss }) => valueAtRisk - expectedLoss },
  { header: "Error", value: ({ error }) => error, onRequest: true },
  { header: "Method", value: ({ method }) => method, onRequest: true },
];

interface NameRow {
  readonly label: string;
  readonly contribution: number;
  readonly expectedLoss: number;
  readonly shortfall: number;
}

const NAME_COLUMNS: readonly ResultColumn<NameRow>[] = [
  { header: "ES", value: ({ contribution }) => contribution },
  {
    header: "Share",
    value: ({ contribution, shortfall }) => (shortfall > 0 ? contribution / shortfall : undefined),
    onRequest: true,
  },
  { header: "ExpectedLoss", value: ({ expectedLoss }) => expectedLoss, onRequest: true },
];

export type RiskLayout = (risk: FoundRisk) => Spill;

/** A list, whose keys `columns=` chooses. */
export function portfolioLayout(options: Options): RiskLayout {
  const keys = chooseColumns(KEYS, options);
  return (risk) => keys.map(({ header, value }) => [header, value(risk) ?? ""]);
}

/** A row for each part of the portfolio: its label, and its rows. */
export function partsLayout(
  header: string,
  parts: readonly (readonly [string, readonly number[]])[],
  options: Options,
): RiskLayout {
  const columns = chooseColumns<NameRow>([{ header, value: ({ label }) => label }, ...NAME_COLUMNS], options);
  return ({ contributions, expectedLosses, shortfall }) =>
    layOutTable(
      columns,
      parts.map(([label, rows]) => ({
        label,
        contribution: sum(rows.map((row) => contributions![row])),
        expectedLoss: sum(rows.map((row) => expectedLosses[row])),
        shortfall,
      })),
    );
}

export function sectorLayout(names: CopulaNames, options: Options): RiskLayout {
  const sectors = names.sectors?.();
  if (!sectors)
    throw new DeskError("option by: sector needs a Sector column in the portfolio. Add one, or write by=name.");
  const groups = [...groupBy(sectors.keys(), (row) => labelKey(sectors[row])).values()];
  return partsLayout(
    "Sector",
    groups.map((rows) => [sectors[rows[0]], rows]),
    options,
  );
}
