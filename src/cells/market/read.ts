import { DeskError } from "../../engine/errors";
import { type Convention, STANDARD_FREQUENCY, TEXTBOOK, standardTerms } from "../../engine/market/convention";
import type { Curve } from "../../engine/market/curve";
import type { IndexBasis } from "../../engine/market/index-basis";
import { wholePool } from "../../engine/market/pool";
import type { StatedName } from "../../engine/market/quotes";
import type { ScheduleTerms } from "../../engine/market/schedule";
import type { Underlying } from "../../engine/market/underlying";
import type { Range } from "../cell";
import { BASIS_POINT } from "../numbers";
import type { Option, Options } from "../options";
import type { StatedPortfolio } from "../portfolio/stated";
import { noteMarket } from "../reading/market";
import { onlyCell, readMaturity } from "./maturity";
import {
  ACCRUAL,
  CALENDAR_OPTIONS,
  FREQUENCY,
  HOLIDAYS,
  INDEX,
  INDEX_COUPON,
  RATE,
  RATES,
  ROLL,
  VALUATION,
} from "./options";
import { flatRate, readRates } from "./rates";

export const MARKET_OPTIONS: readonly Option[] = [...CALENDAR_OPTIONS, FREQUENCY, ACCRUAL, RATES, INDEX, INDEX_COUPON];
export const HORIZON_OPTIONS: readonly Option[] = [...CALENDAR_OPTIONS, RATE, RATES, INDEX, INDEX_COUPON];

export const STANDARD_INDEX_COUPON = 100 * BASIS_POINT;
/** A bootstrap's work grows with the square of this. */
const MOST_SPREAD_TENORS = 60;

export function readConvention(options: Options): Convention {
  const tradeDate = options.get(VALUATION);
  const [holidays, roll] = [options.get(HOLIDAYS), options.get(ROLL)];
  if (tradeDate !== undefined) return { kind: "isda", tradeDate, holidays, roll };
  if (!holidays && !roll) return TEXTBOOK;
  const { key } = roll ? ROLL : HOLIDAYS;
  throw new DeskError(`option ${key}: an undated contract has no calendar. Add valuation= with the trade date.`, {
    argument: key,
  });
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

function underlyingOf(
  portfolio: StatedPortfolio,
  forwards: Curve,
  convention: Convention,
  terms: ScheduleTerms,
  options: Options,
): Underlying {
  const { members, notionals } = wholePool(portfolio.names);
  return {
    market: { names: namesOf(portfolio), forwards, convention, quotedTo: terms.maturity },
    pool: { members, notionals, index: readIndex(options) },
    terms,
  };
}

/** All the names of a portfolio, up to a maturity. `defaults` holds where the options are silent. */
export function readUnderlying(
  portfolio: StatedPortfolio,
  maturity: Range,
  rate: Range,
  options: Options,
  defaults: Pick<ScheduleTerms, "accrual" | "fullFirstCoupon"> = { accrual: true },
): Underlying {
  const convention = readConvention(options);
  const terms = {
    maturity: readMaturity(onlyCell(maturity, "maturity"), convention, "maturity", options.dateSystem),
    frequency: readFrequency(options, convention),
    accrual: options.get(ACCRUAL) ?? defaults.accrual,
    fullFirstCoupon: defaults.fullFirstCoupon,
  };
  return noteMarket(
    maturity,
    underlyingOf(portfolio, readRates(rate, convention, options), convention, terms, options),
  );
}

/** The same for a function that takes a horizon and no rate. `readEnd` says where a tenor ends. */
export function readHorizon(
  portfolio: StatedPortfolio,
  horizon: Range,
  options: Options,
  readEnd = readMaturity,
): Underlying {
  const convention = readConvention(options);
  const terms = standardTerms(readEnd(onlyCell(horizon, "horizon"), convention, "horizon", options.dateSystem));
  const forwards = flatRate(options.get(RATE) ?? { value: 0 }, "option rate", options.get(RATES));
  return noteMarket(horizon, underlyingOf(portfolio, forwards, convention, terms, options));
}
