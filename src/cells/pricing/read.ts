import type { Parameters } from "../../engine/copulas/copula";
import { DeskError } from "../../engine/errors";
import type { MarketQuotes } from "../../engine/market/quotes";
import type { Deal } from "../../engine/products/deal";
import type { Model } from "../../engine/products/tranche";
import { type Cell, type Range, quoteCell } from "../cell";
import { asFamily } from "../copula/match";
import { type CopulaNames, type StatedCopula, copulaFor, readStatedCopula } from "../copula/read";
import { VALUATION } from "../market/options";
import { MARKET_OPTIONS, readMarket } from "../market/read";
import { applyUnit, readBoolean, readQuantity } from "../numbers";
import type { Option, Options } from "../options";
import { PORTFOLIO_OPTIONS, readPortfolio } from "../portfolio/read";
import type { StatedPortfolio } from "../portfolio/stated";
import { readRanks } from "../ranks";
import type { Shape } from "../shape";
import { readTranches } from "../tranches";
import { type Engine, METHOD_OPTIONS, readEngine } from "./method";
import { RECOVERY_LEVELS, RECOVERY_WEIGHTS, readRecoveryLevels } from "./recovery-levels";

export const AMORTISE: Option<boolean> = {
  key: "amortise",
  help: "Whether recoveries write the portfolio down from the top: by default TRUE with valuation=, else FALSE.",
  read: readBoolean,
};

export const BASKET_OPTIONS: readonly Option[] = [...PORTFOLIO_OPTIONS, ...MARKET_OPTIONS, ...METHOD_OPTIONS];
export const TRANCHE_OPTIONS: readonly Option[] = [...BASKET_OPTIONS, AMORTISE, RECOVERY_LEVELS, RECOVERY_WEIGHTS];

/** The arguments that the pricing functions share, checked. The copula may still lack parameters. */
export interface StatedDeal {
  readonly deal: Deal;
  /** How the contracts were laid out. */
  readonly shape: Shape;
  readonly quotes: MarketQuotes;
  readonly names: CopulaNames;
  readonly copula: StatedCopula;
  readonly engine: Engine;
}

export function copulaNames({ names, labelled, loadings }: StatedPortfolio): CopulaNames {
  return { labels: names.map(({ label }) => label), labelled, loadings };
}

/** The complete model. `extra` supplies or overrides parameters, for grids and solvers. */
export function modelOf({ copula, names }: Pick<StatedDeal, "copula" | "names">, extra?: Parameters): Model {
  return copula.kind === "base-correlation" && !extra ? { points: copula.points } : copulaFor(copula, names, extra);
}

/** The first five arguments of a basket function. */
export function readBasket(ranges: readonly Range[], options: Options, contract: "swap" | "note" = "swap"): StatedDeal {
  const [names, rank, maturity, rate, copula] = ranges;
  const portfolio = readPortfolio(names, options);
  const { layers, shape } = readRanks(rank, portfolio.names.length);
  const quotes = readMarket(portfolio, maturity, rate, options, { accrual: contract === "swap" });
  return {
    deal: { kind: "basket", layers, pays: contract === "swap" ? "loss" : "recovery" },
    shape,
    quotes: contract === "swap" ? quotes : { ...quotes, fullFirstCoupon: true },
    names: copulaNames(portfolio),
    copula: asFamily(readStatedCopula(copula)),
    engine: readEngine(options),
  };
}

/** The first six arguments of a tranche function. */
export function readTrancheDeal(ranges: readonly Range[], options: Options): StatedDeal {
  const [names, attach, detach, maturity, rate, copula] = ranges;
  const portfolio = readPortfolio(names, options);
  const { tranches, shape } = readTranches(attach, detach);
  const amortise = options.get(AMORTISE) ?? options.get(VALUATION) !== undefined;
  return {
    deal: { kind: "tranches", tranches, amortise, recoveryLevels: readRecoveryLevels(options, portfolio.names) },
    shape,
    quotes: readMarket(portfolio, maturity, rate, options),
    names: copulaNames(portfolio),
    copula: readStatedCopula(copula),
    engine: readEngine(options),
  };
}

/** A note's yearly interest, as a fraction. */
export function readInterest(cell: Cell, where: string): number {
  const { value, unit } = readQuantity(cell, where);
  if (unit !== undefined || Math.abs(value) < 1) return applyUnit(value, unit);
  throw new DeskError(`${where}: found ${quoteCell(cell)}. Write a fraction such as 0.05, or add a unit: ${value}%.`);
}
