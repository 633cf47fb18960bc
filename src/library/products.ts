// The typed functions: a program's request, read into what a formula would state, and then priced by the same code.
import { CONTRACT_OPTIONS, readContractTerms } from "../cells/contract";
import { readStatedCopula } from "../cells/copula/read";
import { cdsPrices } from "../cells/market/price-columns";
import { MARKET_OPTIONS, readUnderlying } from "../cells/market/read";
import type { Options } from "../cells/options";
import { ENGINE_OPTIONS, METHOD_OPTIONS, readEngine } from "../cells/pricing/method";
import { NOTE_OPTIONS, readInterest } from "../cells/pricing/note";
import {
  type ContractKind,
  type DealParties,
  type StatedDeal,
  TRANCHE_TERMS,
  basketOn,
  tranchesOn,
} from "../cells/pricing/read";
import { RAINBOW_OPTIONS, readRainbow } from "../cells/rainbow/read";
import type {
  CdsPrice,
  ContractGreeks,
  ContractPrice,
  NameExposure,
  NameSensitivities,
  OptionPrice,
  TradePrice,
} from "../cells/results";
import { DeskError } from "../engine/errors";
import { HEDGE, nameExposures, tradePrices } from "../functions/books/book";
import { priceNotes } from "../functions/pricing/notes";
import { priceContracts } from "../functions/pricing/products";
import { priceRainbowLayers } from "../functions/pricing/rainbow";
import { greeksOf, sensitivitiesByName } from "../functions/risk/sensitivities";
import type { Job } from "../runtime/task";
import { bookIn } from "./book";
import type {
  BaseCorrelations,
  BasketContract,
  BasketNote,
  BookRequest,
  CdsContract,
  CopulaInput,
  Maturity,
  RainbowOption,
  ReferenceName,
  TrancheContract,
  TrancheNote,
} from "./inputs";
import { portfolioOf } from "./names";
import { cellOf, copulaRange, optionsOf, rateRange, tableOf } from "./values";

const DEAL_OPTIONS = [...MARKET_OPTIONS, ...METHOD_OPTIONS];

function partiesOf(
  names: readonly ReferenceName[],
  copula: CopulaInput | BaseCorrelations,
  options: Options,
): DealParties {
  return { portfolio: portfolioOf(names), copula: () => readStatedCopula(copulaRange(copula), "copula", options) };
}

function basketOf(
  { names, rank, maturity, rate, copula, ...settings }: BasketContract,
  contract: "swap" | "note",
): [StatedDeal, Options] {
  const options = optionsOf(
    settings,
    contract === "swap" ? [...CONTRACT_OPTIONS, ...DEAL_OPTIONS] : [...NOTE_OPTIONS, ...DEAL_OPTIONS],
  );
  const layer = typeof rank === "object" && rank ? `${rank.first}..${rank.last}` : cellOf(rank, "rank");
  const terms = [[[layer]], [[cellOf(maturity, "maturity")]], rateRange(rate)];
  const stated = basketOn(partiesOf(names, copula, options), terms, options, contract);
  if (stated.product.contracts.length > 1)
    throw new DeskError("rank: give one rank, or one layer.", { argument: "rank" });
  return [stated, options];
}

function trancheOf(
  { names, attach, detach, maturity, rate, copula, ...settings }: TrancheContract,
  contract: ContractKind = "swap",
): [StatedDeal, Options] {
  const options = optionsOf(settings, [
    ...(contract === "swap" ? CONTRACT_OPTIONS : NOTE_OPTIONS),
    ...DEAL_OPTIONS,
    ...TRANCHE_TERMS,
  ]);
  const cells = Object.entries({ attach, detach, maturity }).map(([key, value]) => [[cellOf(value, key)]]);
  return [tranchesOn(partiesOf(names, copula, options), [...cells, rateRange(rate)], options, contract), options];
}

export async function priceCds(request: CdsContract, { context }: Job): Promise<CdsPrice[]> {
  const { names, maturity, rate, ...settings } = request;
  const options = optionsOf(settings, [...CONTRACT_OPTIONS, ...MARKET_OPTIONS]);
  const underlying = readUnderlying(portfolioOf(names), [[cellOf(maturity, "maturity")]], rateRange(rate), options);
  return cdsPrices(underlying, readContractTerms(options), context);
}

export async function priceBasket(request: BasketContract, job: Job): Promise<ContractPrice> {
  return (await priceContracts(...basketOf(request, "swap"), job))[0];
}

export async function basketRisk(request: BasketContract, job: Job): Promise<NameSensitivities[]> {
  return sensitivitiesByName(...basketOf(request, "swap"), job);
}

export async function basketGreeks(request: BasketContract, job: Job): Promise<ContractGreeks> {
  return greeksOf(...basketOf(request, "swap"), job);
}

export async function priceBasketNote({ interest, ...basket }: BasketNote, job: Job): Promise<number> {
  const [note, options] = basketOf(basket, "note");
  return (await priceNotes(note, readInterest(cellOf(interest, "interest"), "interest"), options, job))[0] as number;
}

export async function priceTrancheNote({ interest, ...tranche }: TrancheNote, job: Job): Promise<number> {
  const [note, options] = trancheOf(tranche, "note");
  return (await priceNotes(note, readInterest(cellOf(interest, "interest"), "interest"), options, job))[0] as number;
}

export async function priceBook(request: BookRequest, job: Job): Promise<TradePrice[]> {
  return tradePrices(job, ...bookIn(request, []));
}

export async function bookRisk(
  request: BookRequest & { readonly hedge?: Maturity },
  job: Job,
): Promise<NameExposure[]> {
  return nameExposures(job, ...bookIn(request, [HEDGE]));
}

export async function priceTranche(request: TrancheContract, job: Job): Promise<ContractPrice> {
  return (await priceContracts(...trancheOf(request), job))[0];
}

export async function trancheRisk(request: TrancheContract, job: Job): Promise<NameSensitivities[]> {
  return sensitivitiesByName(...trancheOf(request), job);
}

export async function trancheGreeks(request: TrancheContract, job: Job): Promise<ContractGreeks> {
  return greeksOf(...trancheOf(request), job);
}

export async function priceRainbow(request: RainbowOption, job: Job): Promise<OptionPrice> {
  const { assets, rank, strike, maturity, rate, copula, ...settings } = request;
  const options = optionsOf(settings, [...RAINBOW_OPTIONS, ...ENGINE_OPTIONS]);
  const rows = Array.isArray(assets) ? assets.map((asset) => ({ dividend: 0, ...asset })) : assets;
  const table = tableOf(rows, ["Spot", "Volatility (fraction)", "Dividend (fraction)"], "assets");
  const cells = Object.entries({ rank, strike, maturity }).map(([key, value]) => [[cellOf(value, key)]]);
  const { rainbow } = readRainbow([table, ...cells, rateRange(rate), copulaRange(copula)], options);
  const [{ price, error, method }] = await priceRainbowLayers(job, rainbow, readEngine(options));
  return { price, error, method };
}
