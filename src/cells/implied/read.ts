// The arguments of the functions that solve for a copula's parameters.
import type { PricingContext } from "../../engine/context";
import type { Copula } from "../../engine/copulas/copula";
import { DeskError } from "../../engine/errors";
import type { QuadratureMethod } from "../../engine/loss/payoffs";
import { addYears, formatDay } from "../../engine/market/calendar";
import { resolve } from "../../engine/market/underlying";
import { groupBy } from "../../engine/math/lists";
import { hasFactorForm } from "../../engine/pricing/live-names";
import { outstandingOf } from "../../engine/products/payoff";
import { payoffOf, withContracts } from "../../engine/products/product";
import type { Tranches } from "../../engine/products/tranche";
import type { CalibrationRequest } from "../../engine/risk/implied/calibration";
import type { ImpliedRequest } from "../../engine/risk/implied/parameter";
import type { Quote, QuotedTranches, Setting } from "../../engine/risk/implied/quoted";
import { type Cell, type Range, isBlankOrZero, quoteCell } from "../cell";
import { COUPON, PER, UPFRONT, unitOf } from "../contract";
import { ruleOf } from "../copula/keys";
import { asFamily, copulaFor, missingParameters } from "../copula/match";
import { INDEX } from "../market/options";
import { MARKET_OPTIONS, readConvention } from "../market/read";
import { readSpread } from "../numbers";
import type { Option, Options } from "../options";
import { PORTFOLIO_OPTIONS } from "../portfolio/read";
import { nothingLeft } from "../pricing/layout";
import { TOLERANCE } from "../pricing/method";
import { type DealParties, type StatedDeal, TRANCHE_TERMS, partiesIn, tranchesOn } from "../pricing/read";
import { placeInShape } from "../shape";
import { readWord } from "../words";
import { type WrittenQuote, readTrancheQuotes } from "./quote-table";

/** A simulation's noise would add solutions of its own. */
const METHOD: Option<QuadratureMethod | "auto"> = {
  key: "method",
  help: "auto (the default), quadrature or fft. Nothing is solved for by simulation.",
  read: (cell, where) => readWord(cell, where, ["auto", "quadrature", "fft"]),
};

export const SOLVER_OPTIONS: readonly Option[] = [...PORTFOLIO_OPTIONS, ...MARKET_OPTIONS, METHOD, TOLERANCE];
export const TRANCHE_SOLVER_OPTIONS = [...SOLVER_OPTIONS, ...TRANCHE_TERMS];

function settingOf({ product, underlying, engine }: StatedDeal, options: Options): Setting {
  const method = options.get(METHOD) === "fft" ? "fft" : "quadrature";
  return { product, underlying, method, accuracy: engine.accuracy };
}

function checkOutstanding({ product, underlying }: StatedDeal, context: PricingContext): void {
  if (!underlying.market.names.some(({ defaulted }) => defaulted)) return;
  const { obligors } = resolve(underlying, context);
  const ended = outstandingOf(payoffOf(product, obligors), obligors).indexOf(0);
  if (ended >= 0) throw nothingLeft(product, ended);
}

/** For each contract, the fraction of its original notional that its upfront is quoted on. */
function quoteUnits({ product, underlying }: StatedDeal, options: Options, context: PricingContext): number[] {
  const per = options.get(PER);
  if (per !== "outstanding") return product.contracts.map(() => 1);
  const { obligors } = resolve(underlying, context);
  return outstandingOf(payoffOf(product, obligors), obligors).map((left) => unitOf(per, left));
}

/** The engine's upfronts are on the original notional. */
const onOriginal = <Stated extends Quote>(quote: Stated, unit: number): Stated & Quote => ({
  ...quote,
  upfront: unit * quote.upfront,
  unit,
});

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

/** A request for each contract of the deal, with its own cell of `quote`. */
export function readImplied(
  stated: StatedDeal,
  quote: Range,
  options: Options,
  context: PricingContext,
): ImpliedRequest[] {
  const { product, shape } = stated;
  const count = product.contracts.length;
  const cells = quote.flat();
  while (cells.length > count && isBlankOrZero(cells.at(-1)!)) cells.pop();
  if (cells.length !== count || (shape.rows > 1 && shape.columns > 1)) {
    throw new DeskError(
      `quote: found ${cells.length} for ${count} contract${count === 1 ? "" : "s"}. Give one row or column of ` +
        "contracts, and one quote for each.",
    );
  }
  checkOutstanding(stated, context);
  const shared = { ...settingOf(stated, options), ...readOneFreeParameter(stated) };
  const units = quoteUnits(stated, options, context);
  return cells.map((cell, index) => ({
    ...shared,
    product: withContracts(product, [index]),
    quote: onOriginal(readQuote(cell, placeInShape("quote", index, shape), options), units[index]),
    quoted: options.get(COUPON) === undefined ? "coupon" : "upfront",
  }));
}

/** The quotes of one maturity. */
export interface QuotedSkew extends QuotedTranches {
  readonly quotes: readonly WrittenQuote[];
}

/** From `maturity, rate`. */
function quotedDeal(
  parties: DealParties,
  written: readonly WrittenQuote[],
  terms: readonly Range[],
  options: Options,
  context: PricingContext,
): { stated: StatedDeal; request: QuotedSkew } {
  const points = [written.map(({ attach }) => [attach]), written.map(({ detach }) => [detach])];
  const stated = tranchesOn(parties, [...points, ...terms], options);
  const units = quoteUnits(stated, options, context);
  const quotes = written.map((quote, k) => onOriginal(quote, units[k]));
  return { stated, request: { ...settingOf(stated, options), product: stated.product as Tranches, quotes } };
}

const GAUSSIAN_FAMILY: Range = [["gaussian"]];

/** From `portfolio, quotes, maturity, rate`. */
function readQuoted(
  [names, table, ...terms]: readonly Range[],
  copula: Range,
  options: Options,
  context: PricingContext,
): ReturnType<typeof quotedDeal> {
  const quotes = readTrancheQuotes(table, options);
  return quotedDeal(partiesIn(names, copula, options), quotes, terms, options, context);
}

export function readBaseQuotes(ranges: readonly Range[], options: Options, context: PricingContext): QuotedSkew {
  return readQuoted(ranges, GAUSSIAN_FAMILY, options, context).request;
}

/** From `portfolio, quotes, rate`: the quotes of each maturity, ascending. */
export function readSurfaceQuotes(
  [names, table, rate]: readonly Range[],
  options: Options,
  context: PricingContext,
): QuotedSkew[] {
  const [quotes, convention] = [readTrancheQuotes(table, options, "surface"), readConvention(options)];
  const parties = partiesIn(names, GAUSSIAN_FAMILY, options);
  const byMaturity = [...groupBy(quotes, ({ maturity }) => maturity!)].sort(([a], [b]) => a - b);
  if (byMaturity.length > 1 && options.has(INDEX)) {
    throw new DeskError(
      "option index: one spread cannot be the index's at every maturity. Fit the names to its quotes with CDS.INDEX.",
    );
  }
  return byMaturity.map(([years, own]) => {
    const maturity = convention.kind === "isda" ? formatDay(addYears(convention.tradeDate, years)) : years;
    return quotedDeal(parties, own, [[[maturity]], rate], options, context).request;
  });
}

export function asksForImpliedCopula(copula: Range): boolean {
  return (
    copula.length === 1 && copula[0].length === 1 && /^\s*implied(?: copula|\(\s*\))?\s*$/i.test(String(copula[0][0]))
  );
}

export function readImpliedCopulaQuotes(
  ranges: readonly Range[],
  options: Options,
  context: PricingContext,
): QuotedSkew {
  const { stated, request } = readQuoted(ranges, GAUSSIAN_FAMILY, options, context);
  checkOutstanding(stated, context);
  return request;
}

export function readCalibration(
  ranges: readonly Range[],
  options: Options,
  context: PricingContext,
): { request: CalibrationRequest & QuotedSkew; labels: readonly string[] } {
  const { stated, request } = readQuoted(ranges, ranges[4], options, context);
  checkOutstanding(stated, context);
  const { copula, keys } = readFreeParameters(stated);
  const telling = request.product.contracts.filter(({ attach, detach }) => attach > 0 || detach < 1).length;
  if (telling >= keys.length) return { request: { ...request, copula, keys }, labels: stated.names.labels };
  throw new DeskError(
    `quotes: found ${telling} that depend${telling === 1 ? "s" : ""} on the copula, too few to fit ${keys.join(", ")}. ` +
      "Add tranches, or give a parameter its value.",
  );
}
