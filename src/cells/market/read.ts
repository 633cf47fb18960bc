import { DeskError } from "../../engine/errors";
import { type Convention, STANDARD_FREQUENCY, TEXTBOOK } from "../../engine/market/convention";
import type { IndexBasis, MarketQuotes, StatedName } from "../../engine/market/quotes";
import type { Range } from "../cell";
import { BASIS_POINT } from "../numbers";
import type { Option, Options } from "../options";
import type { StatedPortfolio } from "../portfolio/stated";
import { onlyCell, readMaturity } from "./maturity";
import { ACCRUAL, FREQUENCY, INDEX, INDEX_COUPON, RATE, RATES, VALUATION } from "./options";
import { flatRate, readRates } from "./rates";

export const MARKET_OPTIONS: readonly Option[] = [VALUATION, FREQUENCY, ACCRUAL, RATES, INDEX, INDEX_COUPON];
export const HORIZON_OPTIONS: readonly Option[] = [VALUATION, RATE, RATES, INDEX, INDEX_COUPON];

const STANDARD_INDEX_COUPON = 100 * BASIS_POINT;
/** A bootstrap's work grows with the square of this. */
const MOST_SPREAD_TENORS = 60;

export function readConvention(options: Options): Convention {
  const tradeDate = options.get(VALUATION);
  return tradeDate === undefined ? TEXTBOOK : { kind: "isda", tradeDate };
}

function readFrequency(options: Options, convention: Convention): number {
  const frequency = options.get(FREQUENCY) ?? STANDARD_FREQUENCY;
  if (convention.kind === "textbook" || 12 % frequency === 0) return frequency;
  throw new DeskError(`option frequency: found ${frequency}. With valuation=, write 1, 2, 3, 4, 6 or 12.`);
}

function readIndex(options: Options): IndexBasis | undefined {
  const [spread, coupon] = [options.get(INDEX), options.get(INDEX_COUPON)];
  if (spread !== undefined) return { kind: "quote", spread, coupon: coupon ?? STANDARD_INDEX_COUPON };
  if (coupon === undefined) return undefined;
  throw new DeskError("option index_coupon: it has no effect alone. Add index= with the index's quoted spread.");
}

/** A plain `PD` is for one year exactly, not to the end of the 1Y contract as `PD 1Y` is. So it states a flat hazard. */
function withPlainProbabilityAsHazard(name: StatedName): StatedName {
  if (name.credit?.kind !== "probability") return name;
  const [{ label, value }, ...later] = name.credit.points;
  if (later.length > 0 || /\d/.test(label)) return name;
  return { ...name, credit: { kind: "hazard", points: [{ months: undefined, label, value: -Math.log1p(-value) }] } };
}

function namesOf({ names }: StatedPortfolio): readonly StatedName[] {
  const crowded = names.find(({ credit }) => credit?.kind === "spread" && credit.points.length > MOST_SPREAD_TENORS);
  if (crowded) {
    throw new DeskError(
      `portfolio: ${crowded.label} has spreads at more than ${MOST_SPREAD_TENORS} tenors, which is the limit. Keep the tenors that trade.`,
    );
  }
  return names.some(({ credit }) => credit?.kind === "probability") ? names.map(withPlainProbabilityAsHazard) : names;
}

/** The market of a deal. `defaults` holds where the options are silent. */
export function readMarket(
  portfolio: StatedPortfolio,
  maturity: Range,
  rate: Range,
  options: Options,
  defaults: { readonly accrual: boolean } = { accrual: true },
): MarketQuotes {
  const convention = readConvention(options);
  return {
    names: namesOf(portfolio),
    convention,
    maturity: readMaturity(onlyCell(maturity, "maturity"), convention, "maturity"),
    forwards: readRates(rate, convention, options.get(RATES)),
    frequency: readFrequency(options, convention),
    accrual: options.get(ACCRUAL) ?? defaults.accrual,
    index: readIndex(options),
  };
}

/** The market of a function that takes a horizon and no rate. Its maturity is the horizon. */
export function readHorizon(portfolio: StatedPortfolio, horizon: Range, options: Options): MarketQuotes {
  const convention = readConvention(options);
  return {
    names: namesOf(portfolio),
    convention,
    maturity: readMaturity(onlyCell(horizon, "horizon"), convention, "horizon"),
    forwards: flatRate(options.get(RATE) ?? { value: 0 }, "option rate", options.get(RATES)),
    frequency: STANDARD_FREQUENCY,
    accrual: true,
    index: readIndex(options),
  };
}
