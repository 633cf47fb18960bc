import type { PricingContext } from "../../context";
import { LARGEST_THETA } from "../../copulas/archimedean/generator";
import type { Copula } from "../../copulas/copula";
import { type Accuracy, USUAL_ACCURACY, allowedError } from "../../pricing/accuracy";
import { modelOfCopula } from "../../pricing/model";
import { type Price, upfrontOf } from "../../pricing/price";
import type { Steps } from "../../steps";
import type { Probe } from "./crossing";
import { everyRoot } from "./every-root";
import { type Quote, type Quoted, type Setting, isSplit, pricesUnder } from "./quoted";
import { ruleFor, searchScaleOf, withParameters } from "./scales";

/** A product of one contract, its quote, and a copula that lacks the parameter `key`. */
export interface ImpliedRequest extends Setting {
  readonly quote: Quote;
  /** The part of the quote that the model is to match, given the other. */
  readonly quoted: Quoted;
  readonly copula: Copula;
  readonly key: string;
}

type Interval = readonly [number, number];

export interface Implied {
  readonly solutions: readonly number[];
  /** The values of the parameter that were searched, and the quotes that they give. */
  readonly searched: Interval;
  readonly attainable: Interval;
  /** PointValues of the parameter that all give the quote, so that it implies none of them. */
  readonly plateau: Interval | undefined;
}

/** Of the parameter's scale. Prices level off towards its ends, but a turn inside it is flat for a while by nature. */
const WIDEST_SOLUTION = { atEnd: 0.01, inside: 0.05 };
/** A parameter with no bound crowds into the end of its scale, so it may also span at most this ratio. */
const WIDEST_RATIO = 1.5;
/** Near a turn, a root's error is the square root of the price's. */
const RELATIVE_ACCURACY = 1e-8;
const SURVEY_ACCURACY = 2e-5;
/** Within this part of the quote, a price must have its full accuracy. */
const NEAR = 0.01;
const TIGHTEST = 1e-11;

/** As far as quadrature reaches: a negative correlation has a factor form between two names only. */
function searchedValues({ copula, key, underlying }: ImpliedRequest): Interval {
  const { search, allows } = ruleFor(copula, key);
  const isPair = underlying.pool.members.length === 2 && search[1] <= 1 && allows(-1);
  return [isPair ? -1 : search[0], [LARGEST_THETA, 1].find(allows) ?? search[1]];
}

function accuracyFor(request: ImpliedRequest, model: Copula, context: PricingContext): Accuracy | undefined {
  if (request.accuracy || isSplit(request, model, context)) return request.accuracy;
  const size = request.quote.coupon + Math.abs(request.quote.upfront) / request.underlying.terms.maturity;
  return { absolute: Math.max(RELATIVE_ACCURACY * size, TIGHTEST), relative: RELATIVE_ACCURACY };
}

/** How far the model's quote lies above the market's, and a bound on the error of that. */
function excessOf(price: Price, { quote: { coupon, upfront }, quoted }: ImpliedRequest): Omit<Probe, "at"> {
  const value = upfrontOf(price, coupon) - upfront;
  const error = price.error * price.annuity + 1e-14 * price.protection;
  return quoted === "upfront" ? { value, error } : { value: value / price.annuity, error: error / price.annuity };
}

/** Every value of the parameter at which the contract is worth its quote. */
export function* impliedParameter(request: ImpliedRequest, context: PricingContext): Steps<Implied> {
  const { copula, key, quote, quoted } = request;
  const searched = searchedValues(request);
  const scale = searchScaleOf(copula, key, searched);
  // Prices move as a square root near perfect dependence, and fastest near none.
  const positionAt = (at: number): number => Math.sin((Math.PI / 2) * at) ** 2;
  const valueAt = (at: number): number => scale(positionAt(at));
  const modelAt = (at: number): Copula => withParameters(copula, [key], [valueAt(at)]);
  const setting = { ...request, accuracy: accuracyFor(request, modelAt(0.5), context) };
  const target = quote[quoted];
  // A quote that came from a price is only as exact as that price.
  const size = Math.max(Math.abs(target), quote.coupon);
  const touch = Math.min(allowedError(request.accuracy ?? USUAL_ACCURACY, size), 1e-4 * size);
  function* probeWith(at: number, own: Setting): Steps<Probe> {
    const [price] = yield* pricesUnder(modelOfCopula(modelAt(at)), own, context);
    return { at, ...excessOf(price, request) };
  }
  // Far from the quote, only the shape of the price counts.
  const loose = { ...request, accuracy: { absolute: SURVEY_ACCURACY * size, relative: SURVEY_ACCURACY } };
  let isNear = false;
  function* probe(at: number): Steps<Probe> {
    const rough = isNear || setting.accuracy === request.accuracy || size === 0 ? undefined : yield* probeWith(at, loose);
    const found = rough && Math.abs(rough.value) > NEAR * size ? rough : yield* probeWith(at, setting);
    isNear = Math.abs(found.value) <= NEAR * size;
    return found;
  }
  const { roots, lowest, highest } = yield* everyRoot(probe, touch);
  const wide = roots.find(
    ({ from, to }) =>
      positionAt(to) - positionAt(from) > WIDEST_SOLUTION[from === 0 || to === 1 ? "atEnd" : "inside"] ||
      valueAt(to) > WIDEST_RATIO * Math.max(valueAt(from), 1),
  );
  return {
    solutions: roots.map(({ at }) => valueAt(at)),
    searched,
    attainable: [target + lowest.value, target + highest.value],
    plateau: wide && [valueAt(wide.from), valueAt(wide.to)],
  };
}
