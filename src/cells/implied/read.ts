// The arguments of the functions that solve for a copula's parameters.
import type { Copula } from "../../engine/copulas/copula";
import { DeskError } from "../../engine/errors";
import type { QuadratureMethod } from "../../engine/loss/payoffs";
import { buildMarket } from "../../engine/market/market";
import { type Deal, contractCount, outstandingOf } from "../../engine/products/deal";
import { hasFactorForm } from "../../engine/products/pool";
import type { Tranches } from "../../engine/products/tranche";
import type { CalibrationRequest } from "../../engine/risk/implied/calibration";
import type { ImpliedRequest } from "../../engine/risk/implied/parameter";
import type { Quote, QuotedTranches, Setting } from "../../engine/risk/implied/quoted";
import { type Cell, type Range, isBlankOrZero, quoteCell } from "../cell";
import { COUPON, UPFRONT } from "../contract";
import { ruleOf } from "../copula/keys";
import { asFamily, copulaFor, missingParameters } from "../copula/match";
import { MARKET_OPTIONS } from "../market/read";
import { readSpread } from "../numbers";
import type { Option, Options } from "../options";
import { PORTFOLIO_OPTIONS } from "../portfolio/read";
import { nothingLeft } from "../pricing/layout";
import { TOLERANCE } from "../pricing/method";
import { AMORTISE, type StatedDeal, readTrancheDeal } from "../pricing/read";
import { RECOVERY_LEVELS, RECOVERY_WEIGHTS } from "../pricing/recovery-levels";
import { placeInShape } from "../shape";
import { readWord } from "../words";
import { readTrancheQuotes } from "./quote-table";

/** A simulation's noise would add solutions of its own. */
const METHOD: Option<QuadratureMethod | "auto"> = {
  key: "method",
  help: "auto (the default), quadrature or fft. Nothing is solved for by simulation.",
  read: (cell, where) => readWord(cell, where, ["auto", "quadrature", "fft"]),
};

export const SOLVER_OPTIONS: readonly Option[] = [...PORTFOLIO_OPTIONS, ...MARKET_OPTIONS, METHOD, TOLERANCE];
export const TRANCHE_SOLVER_OPTIONS = [...SOLVER_OPTIONS, AMORTISE, RECOVERY_LEVELS, RECOVERY_WEIGHTS];

function settingOf({ deal, quotes, engine }: StatedDeal, options: Options): Setting {
  const method = options.get(METHOD) === "fft" ? "fft" : "quadrature";
  return { deal, market: quotes, method, accuracy: engine.accuracy };
}

function checkOutstanding({ deal, quotes }: StatedDeal): void {
  if (!quotes.names.some(({ defaulted }) => defaulted)) return;
  const ended = outstandingOf(deal, buildMarket(quotes).obligors).indexOf(0);
  if (ended >= 0) throw nothingLeft(deal, ended);
}

/** The parameters that are left out, and the copula with usual values in their place. */
function readFreeParameters({ copula: written, names }: StatedDeal): { copula: Copula; keys: string[] } {
  const stated = asFamily(written);
  const keys = missingParameters(stated);
  const usual = Object.fromEntries(keys.map((key) => [key, ruleOf(stated.family, key)!.typical]));
  const copula = copulaFor(stated, names, usual);
  if (hasFactorForm(copula, names.labels.length)) return { copula, keys };
  throw new DeskError(
    "copula: solving needs a factor form, which a full matrix, many factors or negative dependence lack. Write one " +
      "rho, or the loadings that COPULA.NEAREST gives with factors=1.",
  );
}

function readOneFreeParameter(stated: StatedDeal): { copula: Copula; key: string } {
  const { copula, keys } = readFreeParameters(stated);
  if (keys.length === 1) return { copula, key: keys[0] };
  const { name, parameters } = asFamily(stated.copula).family;
  if (keys.length > 1) {
    const given = keys.slice(1).map((key) => `${key}=${copula.parameters[key]}`);
    throw new DeskError(
      `copula: ${keys.join(" and ")} are left out, and one quote implies one parameter. Give the others, as in ` +
        `${name}(${given.join(", ")}).`,
    );
  }
  throw new DeskError(
    parameters.length === 0
      ? `copula: ${name} has no parameter to imply. Write a family such as gaussian or clayton.`
      : `copula: every parameter is given, so there is none to imply. Leave out ${parameters[0].key}, as in gaussian or t(nu=4).`,
  );
}

function readQuote(cell: Cell, where: string, options: Options): Quote {
  const [coupon, upfront] = [options.get(COUPON), options.get(UPFRONT)];
  if (coupon !== undefined) {
    if (!upfront) return { coupon, upfront: UPFRONT.read(cell, where) };
    throw new DeskError("option upfront: with coupon=, the quote is the upfront. Leave one of the two options out.");
  }
  const spread = readSpread(cell, where);
  if (spread > 0 || (spread === 0 && upfront)) return { coupon: spread, upfront: upfront ?? 0 };
  throw new DeskError(
    `${where}: found ${quoteCell(cell)}. Write a spread above 0 in bp, or add coupon= for an upfront.`,
  );
}

function contractOf(deal: Deal, index: number): Deal {
  return deal.kind === "basket"
    ? { ...deal, layers: [deal.layers[index]] }
    : { ...deal, tranches: [deal.tranches[index]] };
}

/** A request for each contract of the deal, with its own cell of `quote`. */
export function readImplied(stated: StatedDeal, quote: Range, options: Options): ImpliedRequest[] {
  const { deal, shape } = stated;
  const count = contractCount(deal);
  const cells = quote.flat();
  while (cells.length > count && isBlankOrZero(cells.at(-1)!)) cells.pop();
  if (cells.length !== count || (shape.rows > 1 && shape.columns > 1)) {
    throw new DeskError(
      `quote: found ${cells.length} for ${count} contract${count === 1 ? "" : "s"}. Give one row or column of ` +
        "contracts, and one quote for each.",
    );
  }
  checkOutstanding(stated);
  const shared = { ...settingOf(stated, options), ...readOneFreeParameter(stated) };
  return cells.map((cell, index) => ({
    ...shared,
    deal: contractOf(deal, index),
    quote: readQuote(cell, placeInShape("quote", index, shape), options),
    quoted: options.get(COUPON) === undefined ? "coupon" : "upfront",
  }));
}

/** From `portfolio, quotes, maturity, rate, copula`. */
function readQuoted(ranges: readonly Range[], options: Options): { stated: StatedDeal; request: QuotedTranches } {
  const [portfolio, table, ...rest] = ranges;
  const quotes = readTrancheQuotes(table);
  const points = [quotes.map(({ attach }) => [attach]), quotes.map(({ detach }) => [detach])];
  const stated = readTrancheDeal([portfolio, ...points, ...rest], options);
  return { stated, request: { ...settingOf(stated, options), deal: stated.deal as Tranches, quotes } };
}

export function readBaseQuotes(ranges: readonly Range[], options: Options): QuotedTranches {
  return readQuoted([...ranges, [["gaussian"]]], options).request;
}

export function readCalibration(
  ranges: readonly Range[],
  options: Options,
): { request: CalibrationRequest; labels: readonly string[] } {
  const { stated, request } = readQuoted(ranges, options);
  checkOutstanding(stated);
  const { copula, keys } = readFreeParameters(stated);
  const telling = request.deal.tranches.filter(({ attach, detach }) => attach > 0 || detach < 1).length;
  if (telling >= keys.length) return { request: { ...request, copula, keys }, labels: stated.names.labels };
  throw new DeskError(
    `quotes: found ${telling} that depend${telling === 1 ? "s" : ""} on the copula, too few to fit ${keys.join(", ")}. ` +
      "Add tranches, or give a parameter its value.",
  );
}
