import { DeskError } from "../../engine/errors";
import type { Price } from "../../engine/pricing/price";
import type { Product } from "../../engine/products/product";
import type { ResultColumn } from "../columns";
import { type ContractTerms, SETTLEMENT_COLUMNS, SWAP_COLUMNS, perUnit, swapPrice } from "../contract";
import { BASIS_POINT } from "../numbers";
import type { ContractPrice } from "../results";
import { type ContractView, contractView, percentText } from "./contracts";
import type { Method } from "./method";

/** One contract of a deal with its price. */
export interface PricedRow extends ContractPrice {
  readonly terms: ContractView["terms"];
}

/** Why a contract that earlier defaults have ended has no spread. */
export function nothingLeft(product: Product, index: number): DeskError {
  return new DeskError(contractView(product, index).ended, "no-solution");
}

/** Only a base correlation, whose ends are priced by different models, can make a tranche gain from defaults. */
export function checkExpectedLosses(product: Product, prices: readonly Price[]): void {
  const index = prices.findIndex(({ protection, triggered }) => protection < 0 || triggered < 0);
  if (index < 0) return;
  const { triggered, protection } = prices[index];
  throw new DeskError(
    `copula: the base correlations give ${contractView(product, index).name} a negative expected ` +
      `loss, ${percentText(Math.min(triggered, protection))}, which is an arbitrage. Flatten the curve there, or fit a ` +
      "model to the quotes with CDO.CALIBRATE.",
    "no-solution",
  );
}

/** In basis points. Undefined where nothing is left to pay a premium on. */
export function spreadOf({ protection, annuity, outstanding }: Price): number | undefined {
  if (outstanding === 0) return undefined;
  if (annuity > 0) return protection / annuity / BASIS_POINT;
  throw new DeskError(
    "The contract is all but certain to end before it pays any premium, so it has no par spread. Check the hazards.",
    "no-solution",
  );
}

/** A value for each contract, with `""` for those that have ended. If all have, that is an error. */
export function liveValues(
  product: Product,
  prices: readonly Price[],
  valueOf: (price: Price) => number | undefined,
): (number | "")[] {
  if (prices.every(({ outstanding }) => outstanding === 0)) throw nothingLeft(product, 0);
  return prices.map((price) => (price.outstanding > 0 ? valueOf(price) : undefined) ?? "");
}

/** In the desk's units. `needsSpread` is false where only other figures are shown, so that its lack is no error. */
export function contractPrice(price: Price, terms: ContractTerms, method: Method, needsSpread = true): ContractPrice {
  const spread = needsSpread || price.annuity > 0 ? spreadOf(price) : undefined;
  const { outstanding } = price;
  return {
    ...swapPrice(perUnit(price, terms.per), spread === undefined ? undefined : price.protection / price.annuity, terms),
    triggered: price.alreadyTriggered + price.triggered,
    outstanding,
    error: outstanding > 0 ? price.error / BASIS_POINT : undefined,
    method,
  };
}

/** Whether any of these columns would show a par spread, or a figure that rests on one. */
export function needSpread(columns: readonly ResultColumn<PricedRow>[], { coupon }: ContractTerms): boolean {
  const resting = coupon === undefined ? ["Spread", "Accrued", "Cash"] : ["Spread"];
  return columns.some(({ header }) => resting.includes(header));
}

function priceColumns(triggeredHeader: string): ResultColumn<PricedRow>[] {
  return [
    ...SWAP_COLUMNS,
    { header: triggeredHeader, value: ({ triggered }) => triggered },
    { header: "Error", value: ({ error }) => error },
    { header: "Method", value: ({ method }) => method },
    ...SETTLEMENT_COLUMNS.map((column) => ({ ...column, onRequest: true as const })),
    { header: "Outstanding", value: ({ outstanding }) => outstanding, onRequest: true },
  ];
}

const termColumn = (header: string): ResultColumn<PricedRow> => ({
  header,
  value: ({ terms }) => terms[header.toLowerCase()],
});

export const BASKET_COLUMNS: readonly ResultColumn<PricedRow>[] = [termColumn("Rank"), ...priceColumns("Probability")];

export const TRANCHE_COLUMNS: readonly ResultColumn<PricedRow>[] = [
  termColumn("Attach"),
  termColumn("Detach"),
  ...priceColumns("ExpectedLoss"),
  { header: "Life", value: ({ life }) => life, onRequest: true },
];

export const needLife = (columns: readonly ResultColumn<PricedRow>[]): boolean =>
  columns.some(({ header }) => header === "Life");
