import { DeskError } from "../../engine/errors";
import type { Layer } from "../../engine/products/basket";
import type { Deal } from "../../engine/products/deal";
import { type Price, upfrontOf } from "../../engine/products/price";
import type { Tranche } from "../../engine/products/tranche";
import type { Column } from "../columns";
import type { ContractTerms } from "../contract";
import { BASIS_POINT } from "../numbers";

/** One contract of a deal with its price. */
export interface PricedRow {
  readonly deal: Deal;
  readonly index: number;
  readonly price: Price;
  readonly terms: ContractTerms;
  readonly method: string;
}

const percent = (fraction: number): string => `${Number((100 * fraction).toPrecision(6))}%`;

export function layerLabel({ first, last }: Layer): number | string {
  return first === last ? first : `${first}..${last}`;
}

export function trancheLabel({ attach, detach }: Tranche): string {
  return `${percent(attach)} to ${percent(detach)}`;
}

/** Why a contract that earlier defaults have ended has no spread. */
export function nothingLeft(deal: Deal, index: number): DeskError {
  return new DeskError(
    deal.kind === "basket"
      ? `rank: ${layerLabel(deal.layers[index])} is already used up by the names marked Defaulted. Write a higher rank.`
      : `detach: the tranche from ${trancheLabel(deal.tranches[index])} is already wiped out by the names marked ` +
          "Defaulted. Write a tranche that is still outstanding.",
    "no-solution",
  );
}

/** Only a base correlation, whose ends are priced by different models, can make a tranche gain from defaults. */
export function checkExpectedLosses(deal: Deal, prices: readonly Price[]): void {
  const index = prices.findIndex(({ protection, taken }) => protection < 0 || taken < 0);
  if (index < 0 || deal.kind === "basket") return;
  const { taken, protection } = prices[index];
  throw new DeskError(
    `copula: the base correlations give the tranche from ${trancheLabel(deal.tranches[index])} a negative expected ` +
      `loss, ${percent(Math.min(taken, protection))}, which is an arbitrage. Flatten the curve there, or fit a ` +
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
  deal: Deal,
  prices: readonly Price[],
  valueOf: (price: Price) => number | undefined,
): (number | "")[] {
  if (prices.every(({ outstanding }) => outstanding === 0)) throw nothingLeft(deal, 0);
  return prices.map((price) => (price.outstanding > 0 ? valueOf(price) : undefined) ?? "");
}

const upfront = ({ price, terms }: PricedRow): number =>
  terms.coupon === undefined ? 0 : upfrontOf(price, terms.coupon);

const takenByMaturity = ({ price }: PricedRow): number => price.alreadyTaken + price.taken;

function priceColumns(takenHeader: string): Column<PricedRow>[] {
  const accrued = ({ price, terms }: PricedRow): number =>
    terms.notional * price.accrued * (terms.coupon ?? (spreadOf(price) ?? 0) * BASIS_POINT);
  return [
    { header: "Spread", value: ({ price }) => spreadOf(price) },
    { header: "Upfront", value: upfront },
    { header: "PV", value: (row) => row.terms.notional * (upfront(row) - row.terms.upfront) },
    { header: "Protection", value: ({ price }) => price.protection },
    { header: "Annuity", value: ({ price }) => price.annuity },
    { header: takenHeader, value: takenByMaturity },
    { header: "Error", value: ({ price }) => (price.outstanding > 0 ? price.error / BASIS_POINT : undefined) },
    { header: "Method", value: ({ method }) => method },
    { header: "Accrued", value: accrued, onRequest: true },
    { header: "Cash", value: (row) => row.terms.notional * upfront(row) - accrued(row), onRequest: true },
    { header: "Outstanding", value: ({ price }) => price.outstanding, onRequest: true },
  ];
}

const trancheOf = ({ deal, index }: PricedRow): Tranche | undefined =>
  deal.kind === "tranches" ? deal.tranches[index] : undefined;

export const BASKET_COLUMNS: readonly Column<PricedRow>[] = [
  { header: "Rank", value: ({ deal, index }) => (deal.kind === "basket" ? layerLabel(deal.layers[index]) : undefined) },
  ...priceColumns("Probability"),
];

export const TRANCHE_COLUMNS: readonly Column<PricedRow>[] = [
  { header: "Attach", value: (row) => trancheOf(row)?.attach },
  { header: "Detach", value: (row) => trancheOf(row)?.detach },
  ...priceColumns("ExpectedLoss"),
];
