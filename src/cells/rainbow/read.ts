import { DeskError } from "../../engine/errors";
import { type Convention, TEXTBOOK } from "../../engine/market/convention";
import type { Rainbow } from "../../engine/rainbow/option";
import { WIDEST_CALL } from "../../engine/rainbow/quadrature";
import { type Cell, type Range, quoteCell } from "../cell";
import { wordOption } from "../copula/fit";
import { readCopula } from "../copula/read";
import type { DateSystem } from "../date-system";
import { isDate } from "../dates";
import { onlyCell, readMaturity } from "../market/maturity";
import { RATES, VALUATION } from "../market/options";
import { readRates } from "../market/rates";
import { readNumber } from "../numbers";
import type { Option, Options } from "../options";
import { readRanks } from "../ranks";
import type { Shape } from "../shape";
import { SELECTION_OPTIONS } from "../table/selection";
import { readAssets } from "./assets";

const TYPE = wordOption("type", ["call", "put"], "call (the default) or put.");

export const RAINBOW_OPTIONS: readonly Option[] = [TYPE, VALUATION, RATES, ...SELECTION_OPTIONS];

function rankOf(cell: Cell, assets: number): Cell {
  const word = typeof cell === "string" ? cell.trim().toLowerCase() : "";
  return /^min(?:imum)?$/.test(word) ? 1 : /^max(?:imum)?$/.test(word) ? assets : cell;
}

function readStrike(cell: Cell, type: Rainbow["type"]): number {
  const strike = readNumber(cell, "strike");
  if ((strike > 0 || (strike === 0 && type === "call")) && strike <= 1e18) return strike;
  throw new DeskError(
    `strike: found ${quoteCell(cell)}. Write a price above 0, in the unit of the spots, or 0 for a call.`,
  );
}

/** An option's tenor runs from today, not to a CDS roll date. */
function readExpiry(cell: Cell, convention: Convention, system: DateSystem): number {
  return readMaturity(cell, isDate(cell) ? convention : TEXTBOOK, "maturity", system);
}

/** From `assets, rank, strike, maturity, rate, copula`. */
export function readRainbow(ranges: readonly Range[], options: Options): { rainbow: Rainbow; shape: Shape } {
  const [table, rank, strike, expiry, rate, copula] = ranges;
  const { assets, names } = readAssets(table, options);
  const { layers, shape } = readRanks(
    rank.map((row) => row.map((cell) => rankOf(cell, assets.length))),
    assets.length,
  );
  const [type, tradeDate] = [options.get(TYPE) ?? "call", options.get(VALUATION)];
  const convention: Convention = tradeDate === undefined ? TEXTBOOK : { kind: "isda", tradeDate };
  const maturity = readExpiry(onlyCell(expiry, "maturity"), convention, options.dateSystem);
  const wild = assets.findIndex(({ volatility }) => type === "call" && volatility * Math.sqrt(maturity) > WIDEST_CALL);
  if (wild >= 0) {
    throw new DeskError(
      `assets, ${names.labels[wild]}: its volatility × √maturity is above ${WIDEST_CALL}, the limit for a call. ` +
        "Check that the volatility is a yearly fraction, and the maturity in years.",
    );
  }
  const terms = { layers, type, maturity, strike: readStrike(onlyCell(strike, "strike"), type) };
  const forwards = readRates(rate, convention, options);
  return { rainbow: { ...terms, assets, forwards, copula: readCopula(copula, names) }, shape };
}
