// What the basket and tranche functions have in common.
import type { Range } from "../../cells/cell";
import { COLUMNS, type ResultColumn, chooseColumns, layOutTable } from "../../cells/columns";
import { CONTRACT_OPTIONS, type ContractTerms, perUnit, readContractTerms } from "../../cells/contract";
import type { Option, Options } from "../../cells/options";
import { contractView } from "../../cells/pricing/contracts";
import {
  BASKET_COLUMNS,
  type PricedRow,
  TRANCHE_COLUMNS,
  checkExpectedLosses,
  contractPrice,
  liveValues,
  needLife,
  needSpread,
  spreadOf,
} from "../../cells/pricing/layout";
import type { Method } from "../../cells/pricing/method";
import {
  BASKET_OPTIONS,
  type ContractKind,
  type StatedDeal,
  TRANCHE_OPTIONS,
  modelOf,
  readBasket,
  readTrancheDeal,
} from "../../cells/pricing/read";
import type { ContractPrice } from "../../cells/results";
import { spillInShape } from "../../cells/shape";
import { withTerms } from "../../engine/market/underlying";
import type { Price } from "../../engine/pricing/price";
import type { Job } from "../../runtime/task";
import type { DeskFunction, Parameter, Typed } from "../declaration";
import { BASKET_PARAMETERS, EXAMPLE_NAMES, TRANCHE_PARAMETERS } from "../parameters";
import { priceDeal } from "./engines";

/** The leading arguments of a family of functions, and how they are read. */
export interface ProductFunctions {
  readonly parameters: readonly Parameter[];
  readonly options: readonly Option[];
  readonly example: DeskFunction["example"];
  readonly columns: readonly ResultColumn<PricedRow>[];
  read(ranges: readonly Range[], options: Options, contract?: ContractKind): StatedDeal;
}

export const BASKET: ProductFunctions = {
  parameters: BASKET_PARAMETERS,
  options: [...CONTRACT_OPTIONS, ...BASKET_OPTIONS],
  example: [EXAMPLE_NAMES, 1, 5, 0.03, 0.3],
  columns: BASKET_COLUMNS,
  read: readBasket,
};

export const TRANCHE: ProductFunctions = {
  parameters: TRANCHE_PARAMETERS,
  options: [...CONTRACT_OPTIONS, ...TRANCHE_OPTIONS],
  example: [EXAMPLE_NAMES, 0.1, 0.3, 5, 0.03, 0.3],
  columns: TRANCHE_COLUMNS,
  read: readTrancheDeal,
};

/** All of a function but its name and summary. */
export type Behaviour = Omit<DeskFunction, "name" | "summary" | "keywords">;

export async function priceStated(stated: StatedDeal, job: Job): Promise<{ prices: Price[]; method: Method }> {
  const { product, underlying, engine } = stated;
  const { prices, method } = await priceDeal(
    job,
    { product, underlyings: [underlying], model: modelOf(stated) },
    engine,
  );
  checkExpectedLosses(product, prices[0]);
  return { prices: prices[0], method };
}

export function spreadFunction({ parameters, options, example, read }: ProductFunctions): Behaviour {
  return {
    parameters,
    options,
    example,
    async evaluate(ranges, given, job) {
      const stated = read(ranges, given);
      const { prices } = await priceStated(stated, job);
      return spillInShape(liveValues(stated.product, prices, spreadOf), stated.shape);
    },
  };
}

/** The typed form of `PRICE`: each contract of a deal, on the terms that the options state. */
export async function priceContracts(
  stated: StatedDeal,
  options: Options,
  job: Job,
  needsSpread = true,
): Promise<ContractPrice[]> {
  const terms = readContractTerms(options);
  const { prices, method } = await priceStated(stated, job);
  return prices.map((price) => contractPrice(price, terms, method, needsSpread));
}

/** The integral of each contract's expected outstanding fraction, which is its annuity with no dates or discounting. */
export async function expectedLives(stated: StatedDeal, { per }: ContractTerms, job: Job): Promise<number[]> {
  const { prices } = await priceStated(
    { ...stated, underlying: withTerms(stated.underlying, { measure: "life" }) },
    job,
  );
  return prices.map((price) => perUnit(price, per).annuity);
}

export function priceFunction({
  parameters,
  options,
  example,
  columns,
  read,
}: ProductFunctions): Behaviour & Typed<ContractPrice> {
  return {
    parameters,
    options: [...options, COLUMNS],
    example: [...example, "coupon=100; notional=1e7"],
    results: async (ranges, given, job) => priceContracts(read(ranges, given), given, job),
    async evaluate(ranges, given, job) {
      const [stated, chosen] = [read(ranges, given), chooseColumns(columns, given)];
      const prices = await priceContracts(stated, given, job, needSpread(chosen, readContractTerms(given)));
      const lives = needLife(chosen) ? await expectedLives(stated, readContractTerms(given), job) : [];
      return layOutTable(
        chosen,
        prices.map((price, index) => ({
          ...price,
          life: lives[index],
          terms: contractView(stated.product, index).terms,
        })),
      );
    },
  };
}
