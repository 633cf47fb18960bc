import type { Parameters } from "../../engine/copulas/copula";
import { lazily } from "../../engine/copulas/factor-form";
import type { Underlying } from "../../engine/market/underlying";
import { type Model, modelOfCopula, skewAt } from "../../engine/pricing/model";
import type { Product } from "../../engine/products/product";
import type { Range } from "../cell";
import { PER } from "../contract";
import { asFamily } from "../copula/match";
import { type CopulaNames, type StatedCopula, copulaFor, readStatedCopula } from "../copula/read";
import { onlySurface } from "../copula/skew";
import { refuseCounts, withLoans } from "../market/loans";
import { VALUATION } from "../market/options";
import { MARKET_OPTIONS, readUnderlying } from "../market/read";
import { readBoolean } from "../numbers";
import type { Option, Options } from "../options";
import { MOST_NAMES, MOST_ROWS, PORTFOLIO_OPTIONS, readPortfolio } from "../portfolio/read";
import type { StatedPortfolio } from "../portfolio/stated";
import { readRanks } from "../ranks";
import type { Shape } from "../shape";
import { readTranches } from "../tranches";
import { type Engine, METHOD_OPTIONS, readEngine } from "./method";
import { readNoteUnderlying } from "./note";
import { RECOVERY_LEVELS, RECOVERY_WEIGHTS, withRecoveryLevels } from "./recovery-levels";

export const AMORTISE: Option<boolean> = {
  key: "amortise",
  help: "Whether recoveries write the portfolio down from the top: by default TRUE with valuation=, else FALSE.",
  read: readBoolean,
};

export const amortises = (options: Options): boolean => options.get(AMORTISE) ?? options.get(VALUATION) !== undefined;

export const TRANCHE_TERMS: readonly Option[] = [AMORTISE, RECOVERY_LEVELS, RECOVERY_WEIGHTS, PER];

export const BASKET_OPTIONS: readonly Option[] = [...PORTFOLIO_OPTIONS, ...MARKET_OPTIONS, ...METHOD_OPTIONS];
export const TRANCHE_OPTIONS: readonly Option[] = [...BASKET_OPTIONS, ...TRANCHE_TERMS];

/** The arguments that the pricing functions share, checked. The copula may still lack parameters. */
export interface StatedDeal {
  readonly product: Product;
  /** How the contracts were laid out. */
  readonly shape: Shape;
  readonly underlying: Underlying;
  readonly names: CopulaNames;
  readonly copula: StatedCopula;
  readonly engine: Engine;
}

export function copulaNames({ names, labelled, loadings, tape }: StatedPortfolio): CopulaNames {
  return { labels: names.map(({ label }) => label), labelled, loadings, sectors: tape && lazily(tape.sectors) };
}

/** The complete model. `extra` supplies or overrides parameters, for grids and solvers. */
export function modelOf(
  { copula, names, underlying }: Pick<StatedDeal, "copula" | "names" | "underlying">,
  extra?: Parameters,
): Model {
  return copula.kind === "base-correlation" && !extra
    ? skewAt(onlySurface(copula), underlying.terms.maturity)
    : modelOfCopula(copulaFor(copula, names, extra));
}

/** A deal's names and copula, which formulas read from ranges and programs give as objects. */
export interface DealParties {
  readonly portfolio: StatedPortfolio;
  copula(): StatedCopula;
}

export function partiesIn(names: Range, copula: Range, options: Options, limit = MOST_ROWS): DealParties {
  return { portfolio: readPortfolio(names, options, limit), copula: () => readStatedCopula(copula, "copula", options) };
}

export type ContractKind = "swap" | "note";

function readPool(
  portfolio: StatedPortfolio,
  maturity: Range,
  rate: Range,
  options: Options,
  contract: ContractKind,
): Underlying {
  return withLoans(
    (contract === "swap" ? readUnderlying : readNoteUnderlying)(portfolio, maturity, rate, options),
    portfolio,
  );
}

export function basketOn(
  { portfolio, copula }: DealParties,
  [rank, maturity, rate]: readonly Range[],
  options: Options,
  contract: ContractKind,
): StatedDeal {
  const { layers, shape } = readRanks(rank, portfolio.names.length);
  return {
    product: { kind: "basket", contracts: layers, pays: contract === "swap" ? "loss" : "recovery" },
    shape,
    underlying: refuseCounts(readPool(portfolio, maturity, rate, options, contract)),
    names: copulaNames(portfolio),
    copula: asFamily(copula()),
    engine: readEngine(options),
  };
}

export function tranchesOn(
  { portfolio, copula }: DealParties,
  [attach, detach, maturity, rate]: readonly Range[],
  options: Options,
  contract: ContractKind = "swap",
): StatedDeal {
  const { tranches, shape } = readTranches(attach, detach);
  return {
    product: {
      kind: "tranche",
      contracts: tranches,
      amortise: amortises(options),
      pays: contract === "swap" ? "loss" : "amortisation",
    },
    shape,
    underlying: withRecoveryLevels(readPool(portfolio, maturity, rate, options, contract), options),
    names: copulaNames(portfolio),
    copula: copula(),
    engine: readEngine(options),
  };
}

/** The first five arguments of a basket function. */
export function readBasket(ranges: readonly Range[], options: Options, contract: ContractKind = "swap"): StatedDeal {
  return basketOn(partiesIn(ranges[0], ranges[4], options, MOST_NAMES), ranges.slice(1), options, contract);
}

/** The first six arguments of a tranche function. */
export function readTrancheDeal(
  ranges: readonly Range[],
  options: Options,
  contract: ContractKind = "swap",
): StatedDeal {
  return tranchesOn(partiesIn(ranges[0], ranges[5], options), ranges.slice(1), options, contract);
}
