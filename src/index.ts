import type {
  CdsPrice,
  ContractGreeks,
  ContractPrice,
  NameExposure,
  NameSensitivities,
  OptionPrice,
  TradePrice,
} from "./cells/results";
import { worded } from "./cells/wording";
import { nodeNetwork } from "./feeds/node-network";
import { CATALOGUE } from "./functions/catalogue";
import { createDesk } from "./functions/desk";
import type {
  BasketContract,
  BasketNote,
  BookRequest,
  CdsContract,
  Maturity,
  RainbowOption,
  TrancheContract,
  TrancheNote,
} from "./library/inputs";
import { programDialect } from "./library/values";
import { nodeThreads } from "./runtime/node-threads";
import type { Job } from "./runtime/task";
import * as products from "./library/products";

export type * from "./cells/results";
export { DeskError, type DeskErrorKind } from "./engine/errors";
export type * from "./library/inputs";

/** What a cell holds. `null` and `undefined` are blanks. */
export type CellValue = number | string | boolean | null | undefined;

/** A cell, a column of cells, or a range as an array of rows. */
export type Argument = CellValue | readonly CellValue[] | readonly (readonly CellValue[])[];

const network = nodeNetwork((origin) => `If you trust it, call allowOrigin("${origin}") first.`);
const desk = createDesk(nodeThreads(), CATALOGUE, network);

/**
 * Evaluates a worksheet function, such as `BASKET.SPREAD`, on the arguments that its formula takes.
 * The result is always an array of rows. A failure rejects with the message that the cell would show.
 */
export function call(name: string, ...args: Argument[]): Promise<(number | string | boolean)[][]> {
  return desk.evaluate(name, args);
}

/**
 * Lets `MARKET.FEED` contact an origin, such as `https://quotes.example.com`, for the rest of this process.
 * None is allowed at first, and no argument of a function can allow one.
 */
export function allowOrigin(origin: string): void {
  network.origins.allow(origin);
}

/** A typed function. A failure rejects with a `DeskError`, and aborting the signal stops the work. */
export type Pricer<Request, Result> = (request: Request, signal?: AbortSignal) => Promise<Result>;

function onDesk<Request extends object, Result>(
  price: (request: Request, job: Job) => Promise<Result>,
): Pricer<Request, Result> {
  return (request, signal) =>
    desk
      .run((job) => price(request, job), signal)
      .catch((error) => {
        throw worded(error, programDialect(request));
      });
}

/** A credit default swap on each name, as `CDS.PRICE`. */
export const priceCds: Pricer<CdsContract, CdsPrice[]> = onDesk(products.priceCds);

/** A kth-to-default swap, as `BASKET.PRICE`. */
export const priceBasket: Pricer<BasketContract, ContractPrice> = onDesk(products.priceBasket);

/** A tranche, as `CDO.PRICE`. */
export const priceTranche: Pricer<TrancheContract, ContractPrice> = onDesk(products.priceTranche);

/** The dirty price per 100 of a note on a basket, as `BASKET.CLN`. */
export const priceBasketNote: Pricer<BasketNote, number> = onDesk(products.priceBasketNote);

/** The dirty price per 100 of a note on a tranche, as `CDO.CLN`. */
export const priceTrancheNote: Pricer<TrancheNote, number> = onDesk(products.priceTrancheNote);

/** Every trade of a book, as `BOOK.PRICE`. */
export const priceBook: Pricer<BookRequest, TradePrice[]> = onDesk(products.priceBook);

/** A book's risk netted by name, as `BOOK.RISK`. */
export const bookRisk: Pricer<BookRequest & { readonly hedge?: Maturity }, NameExposure[]> = onDesk(products.bookRisk);

/** An option on the kth smallest of several assets, as `OPTION.RAINBOW`. */
export const priceRainbow: Pricer<RainbowOption, OptionPrice> = onDesk(products.priceRainbow);

/** A basket's risk by name, as `BASKET.RISK`. */
export const basketRisk: Pricer<BasketContract, NameSensitivities[]> = onDesk(products.basketRisk);

/** A tranche's risk by name, as `CDO.RISK`. */
export const trancheRisk: Pricer<TrancheContract, NameSensitivities[]> = onDesk(products.trancheRisk);

/** As `BASKET.GREEKS`. */
export const basketGreeks: Pricer<BasketContract, ContractGreeks> = onDesk(products.basketGreeks);

/** As `CDO.GREEKS`. */
export const trancheGreeks: Pricer<TrancheContract, ContractGreeks> = onDesk(products.trancheGreeks);
