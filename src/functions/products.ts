// What the basket and tranche functions have in common.
import type { Range, Spill } from "../cells/cell";
import { COLUMNS, type Column, chooseColumns, findColumn, layOutTable } from "../cells/columns";
import { CONTRACT_OPTIONS, readContractTerms } from "../cells/contract";
import type { Option, Options } from "../cells/options";
import { readGrid } from "../cells/pricing/grid";
import { BASKET_COLUMNS, type PricedRow, TRANCHE_COLUMNS } from "../cells/pricing/layout";
import { checkExpectedLosses, liveValues, spreadOf } from "../cells/pricing/layout";
import { BASKET_OPTIONS, type StatedDeal, TRANCHE_OPTIONS } from "../cells/pricing/read";
import { modelOf, readBasket, readTrancheDeal } from "../cells/pricing/read";
import { spillInShape } from "../cells/shape";
import type { Price } from "../engine/products/price";
import type { Job } from "../runtime/task";
import type { DeskFunction, Parameter } from "./declaration";
import { priceDeal } from "./engines";
import { BASKET_PARAMETERS, EXAMPLE_NAMES, TRANCHE_PARAMETERS } from "./parameters";
import { partOf } from "./simulate";

/** The leading arguments of a family of functions, and how they are read. */
export interface Product {
  readonly parameters: readonly Parameter[];
  readonly options: readonly Option[];
  readonly example: DeskFunction["example"];
  readonly columns: readonly Column<PricedRow>[];
  read(ranges: readonly Range[], options: Options): StatedDeal;
}

export const BASKET: Product = {
  parameters: BASKET_PARAMETERS,
  options: [...CONTRACT_OPTIONS, ...BASKET_OPTIONS],
  example: [EXAMPLE_NAMES, 1, 5, 0.03, 0.3],
  columns: BASKET_COLUMNS,
  read: readBasket,
};

export const TRANCHE: Product = {
  parameters: TRANCHE_PARAMETERS,
  options: [...CONTRACT_OPTIONS, ...TRANCHE_OPTIONS],
  example: [EXAMPLE_NAMES, 0.1, 0.3, 5, 0.03, 0.3],
  columns: TRANCHE_COLUMNS,
  read: readTrancheDeal,
};

/** All of a function but its name and summary. */
export type Behaviour = Omit<DeskFunction, "name" | "summary">;

export async function priceStated(stated: StatedDeal, job: Job): Promise<{ prices: Price[]; method: string }> {
  const { deal, quotes, engine } = stated;
  const { prices, method } = await priceDeal(job, { deal, markets: [quotes], model: modelOf(stated) }, engine);
  checkExpectedLosses(deal, prices[0]);
  return { prices: prices[0], method };
}

export function spreadFunction({ parameters, options, example, read }: Product): Behaviour {
  return {
    parameters,
    options,
    example,
    async evaluate(ranges, given, job) {
      const stated = read(ranges, given);
      const { prices } = await priceStated(stated, job);
      return spillInShape(liveValues(stated.deal, prices, spreadOf), stated.shape);
    },
  };
}

export function priceFunction({ parameters, options, example, columns, read }: Product): Behaviour {
  return {
    parameters,
    options: [...options, COLUMNS],
    example: [...example, "coupon=100; notional=1e7"],
    async evaluate(ranges, given, job) {
      const [stated, terms, chosen] = [read(ranges, given), readContractTerms(given), chooseColumns(columns, given)];
      const { prices, method } = await priceStated(stated, job);
      return layOutTable(
        chosen,
        prices.map((price, index) => ({ deal: stated.deal, index, price, terms, method })),
      );
    },
  };
}

const AXIS_HELP = "what varies, such as rho, maturity, recovery, hazard or shift, then its values.";

export function gridFunction({ parameters, options, example, columns, read }: Product): Behaviour {
  const show: Option<Column<PricedRow>> = {
    key: "show",
    help: "The column of PRICE to show: Spread by default.",
    read: (cell, where) => findColumn(columns, String(cell).trim(), where),
  };
  return {
    parameters: [
      ...parameters,
      { name: "down", help: `One row for each value: ${AXIS_HELP}` },
      { name: "across", help: `One column for each value: ${AXIS_HELP}` },
    ],
    options: [show, ...options],
    example: [...example, [["rho"], [0.1], [0.5]], [["maturity", 3, 5]]],
    async evaluate(ranges, given, job): Promise<Spill> {
      const [stated, terms] = [read(ranges, given), readContractTerms(given)];
      const { deal, markets, parameters: extras, cells } = readGrid(stated, ranges.at(-2)!, ranges.at(-1)!);
      const column = given.get(show) ?? findColumn(columns, "Spread", "show");
      const models = extras.map((extra) => modelOf(stated, extra));
      // Maturities share their dates, and only the last of those has a probability's accuracy.
      const groups = ["Probability", "ExpectedLoss"].includes(column.header) ? markets.map((one) => [one]) : [markets];
      let done = 0;
      const share = models.length * groups.length > 1 ? partOf(job, () => {}) : job;
      const priced = await Promise.all(
        models.map(async (model) => {
          const parts = await Promise.all(
            groups.map((group) => priceDeal(share, { deal, markets: group, model }, stated.engine)),
          );
          if (models.length > 1) job.report({ fraction: ++done / models.length });
          return { method: parts[0].method, prices: parts.flatMap(({ prices }) => prices) };
        }),
      );
      priced.forEach(({ prices }) => prices.forEach((each) => checkExpectedLosses(deal, each)));
      return cells.map((row) =>
        row.map(({ contract, market, parameters: model }) => {
          const { prices, method } = priced[model];
          return column.value({ deal, index: contract, price: prices[market][contract], terms, method }) ?? "";
        }),
      );
    },
  };
}
