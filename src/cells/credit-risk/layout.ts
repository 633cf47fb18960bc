import type { CreditRisk } from "../../engine/risk/credit/book";
import type { Spill } from "../cell";
import { type Column, chooseColumns, layOutTable } from "../columns";
import type { Options } from "../options";

export interface FoundRisk extends CreditRisk {
  readonly method: string;
}

const KEYS: readonly Column<FoundRisk>[] = [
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

const NAME_COLUMNS: readonly Column<NameRow>[] = [
  { header: "Name", value: ({ label }) => label },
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

export function nameLayout(labels: readonly string[], options: Options): RiskLayout {
  const columns = chooseColumns(NAME_COLUMNS, options);
  return ({ contributions, expectedLosses, shortfall }) =>
    layOutTable(
      columns,
      labels.map((label, i) => ({
        label,
        contribution: contributions![i],
        expectedLoss: expectedLosses[i],
        shortfall,
      })),
    );
}
