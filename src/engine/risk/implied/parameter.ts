import { LARGEST_THETA } from "../../copulas/archimedean";
import type { Copula } from "../../copulas/copula";
import { type Price, upfrontOf } from "../../products/price";
import { type Accuracy, USUAL_ACCURACY, allowedError } from "../../products/profile";
import type { Steps } from "../../steps";
import type { Probe } from "./crossing";
import { everyRoot } from "./every-root";
import { type Quote, type Setting, isSplit, pricesUnder } from "./quoted";
import { ruleFor, scaleOf, withParameters } from "./scales";

/** A deal of one contract, its quote, and a copula that lacks the parameter `key`. */
export interface ImpliedRequest extends Setting {
  readonly quote: Quote;
  /** The part of the quote that the model is to match, given the other. */
  readonly quoted: keyof Quote;
  readonly copula: Copula;
  readonly key: string;
}

type Interval = readonly [number, number];

export interface Implied {
  readonly solutions: readonly number[];
  /** The values of the parameter that were searched, and the quotes that they give. */
  readonly searched: Interval;
  readonly attainable: Interval;
  /** Values of the parameter that all give the quote, so that it implies none of them. */
  readonly plateau: Interval | undefined;
}

/** Of the parameter's scale. */
const WIDEST_SOLUTION = 0.01;
/** Near a turn, a root's error is the square root of the price's. */
const RELATIVE_ACCURACY = 1e-8;
const TIGHTEST = 1e-11;

/** As far as quadrature reaches: a negative correlation has a factor form between two names only. */
function searchedValues({ copula, key, market }: ImpliedRequest): Interval {
  const { search, allows } = ruleFor(copula, key);
  const isPair = market.names.length === 2 && search[1] <= 1 && allows(-1);
  return [isPair ? -1 : search[0], [LARGEST_THETA, 1].find(allows) ?? search[1]];
}

function accuracyFor(request: ImpliedRequest, model: Copula): Accuracy | undefined {
  if (request.accuracy || isSplit(request, model)) return request.accuracy;
  const size = request.quote.coupon + Math.abs(request.quote.upfront) / request.market.maturity;
  return { absolute: Math.max(RELATIVE_ACCURACY * size, TIGHTEST), relative: RELATIVE_ACCURACY };
}

/** How far the model's quote lies above the market's, and a bound on the error of that. */
function excessOf(price: Price, { quote: { coupon, upfront }, quoted }: ImpliedRequest): Omit<Probe, "at"> {
  const value = upfrontOf(price, coupon) - upfront;
  const error = price.error * price.annuity + 1e-14 * price.protection;
  return quoted === "upfront" ? { value, error } : { value: value / price.annuity, error: error / price.annuity };
}

/** Every value of the parameter at which the contract is worth its quote. */
export function* impliedParameter(request: ImpliedRequest): Steps<Implied> {
  const { copula, key, quote, quoted } = request;
  const searched = searchedValues(request);
  const scale = scaleOf(copula, key, searched);
  // Prices move as a square root near perfect dependence, and fastest near none.
  const positionAt = (at: number): number => Math.sin((Math.PI / 2) * at) ** 2;
  const valueAt = (at: number): number => scale(positionAt(at));
  const modelAt = (at: number): Copula => withParameters(copula, [key], [valueAt(at)]);
  const setting = { ...request, accuracy: accuracyFor(request, modelAt(0.5)) };
  const probe = function* (at: number): Steps<Probe> {
    const [price] = yield* pricesUnder(modelAt(at), setting);
    return { at, ...excessOf(price, request) };
  };
  const target = quote[quoted];
  // A quote that came from a price is only as exact as that price.
  const touch = Math.min(allowedError(request.accuracy ?? USUAL_ACCURACY, target), 1e-4 * Math.abs(target));
  const { roots, lowest, highest } = yield* everyRoot(probe, touch);
  const wide = roots.find(({ from, to }) => positionAt(to) - positionAt(from) > WIDEST_SOLUTION);
  return {
    solutions: roots.map(({ at }) => valueAt(at)),
    searched,
    attainable: [target + lowest.value, target + highest.value],
    plateau: wide && [valueAt(wide.from), valueAt(wide.to)],
  };
}
