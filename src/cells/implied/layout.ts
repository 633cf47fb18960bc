// What the solvers found, as cells, or as the reason why there is nothing.
import type { Copula } from "../../engine/copulas/copula";
import { mixtureOf } from "../../engine/copulas/families/mixture";
import { DeskError, type DeskErrorKind } from "../../engine/errors";
import type { Skew, SkewPoint } from "../../engine/pricing/model";
import { type Price, upfrontOf } from "../../engine/pricing/price";
import type { Tranche } from "../../engine/products/tranche";
import type { BaseResult } from "../../engine/risk/implied/base-correlation";
import type { ImpliedCopula } from "../../engine/risk/implied/implied-copula";
import type { Implied, ImpliedRequest } from "../../engine/risk/implied/parameter";
import type { Quote, Quoted } from "../../engine/risk/implied/quoted";
import type { Spill } from "../cell";
import type { ResultColumn } from "../columns";
import { BASIS_POINT } from "../numbers";
import { contractView } from "../pricing/contracts";
import { spreadOf } from "../pricing/layout";
import { tidy } from "../reading/notebook";
import type { Shape } from "../shape";
import { type WrittenQuote, quoteLabel } from "./quote-table";
import type { QuotedSkew } from "./read";

const shown = (value: number, digits = 6): number => Number(value.toPrecision(digits));

function quoteText(value: number, quoted: Quoted): string {
  // Beyond these places lies the error of the price.
  const [scaled, unit] = quoted === "coupon" ? [value / BASIS_POINT, " bp"] : [100 * value, "%"];
  return `${shown(Number(scaled.toFixed(6)))}${unit}`;
}

function outOfRange(quote: Quote, limits: readonly number[], quoted: Quoted): string {
  const [value, ...attainable] = [quote[quoted], ...limits].map((one) =>
    quoted === "upfront" ? one / (quote.unit ?? 1) : one,
  );
  const [low, high] = attainable.toSorted((a, b) => a - b).map((limit) => quoteText(limit, quoted));
  const kind = quoted === "coupon" ? "a spread" : "an upfront";
  return `${kind} of ${quoteText(value, quoted)}. The attainable range is ${low} to ${high}`;
}

function solutionsOf(
  request: ImpliedRequest,
  { solutions, searched, attainable, plateau }: Implied,
): readonly number[] {
  if (solutions.length > 0 && !plateau) return solutions;
  const { product, key, quote, quoted } = request;
  const contract = contractView(product, 0).name;
  const [low, high] = (plateau ?? searched).map((value) => shown(value, 3));
  throw new DeskError(
    plateau
      ? `quote: every ${key} from ${low} to ${high} gives ${contract} this quote, so it implies none. Use a contract ` +
          `whose price depends on ${key}.`
      : `quote: no ${key} from ${low} to ${high} gives ${contract} ${outOfRange(quote, attainable, quoted)}.`,
    "no-solution",
  );
}

/** Each contract's solutions in a row, or in a column where the contracts lie in a row. */
export function impliedSpill(requests: readonly ImpliedRequest[], found: readonly Implied[], shape: Shape): Spill {
  const lists = found.map((implied, index) => solutionsOf(requests[index], implied));
  const places = [...Array(Math.max(...lists.map(({ length }) => length))).keys()];
  return shape.columns > 1
    ? places.map((place) => lists.map((list) => list[place] ?? ""))
    : lists.map((list) => places.map((place) => list[place] ?? ""));
}

/** An error about a row of `quotes`. `sentences` follow the name of its tranche. */
function quoteFault(quote: WrittenQuote, kind: DeskErrorKind, sentences: (tranche: string) => string): DeskError {
  const row = quote.row + 1;
  return new DeskError(`quotes, row ${row}: ${sentences(`the tranche from ${quoteLabel(quote)}`)}`, {
    kind,
    argument: "quotes",
    row,
  });
}

const CAUSES = {
  "wiped-out": "is already wiped out by the names marked Defaulted. Leave its row out.",
  repeated: "detaches where another one does, and a detachment has one correlation. Keep one of the two.",
  gap: "attaches where no other detaches. Base correlation is built from 0 up: quote the tranches below it, with no gap or overlap.",
};

function baseFailure({ quotes }: QuotedSkew, result: Exclude<BaseResult, { kind: "curve" }>): DeskError {
  const quote = quotes[result.index];
  if (result.kind !== "out-of-reach")
    return quoteFault(quote, "bad-input", (tranche) => `${tranche} ${CAUSES[result.kind]}`);
  const quoted = quote.upfront === 0 ? "coupon" : "upfront";
  const attainable = result.limits.map((legs) =>
    quoted === "coupon" ? Math.max(legs.protection, 0) / legs.annuity : upfrontOf(legs, quote.coupon),
  );
  return quoteFault(
    quote,
    "no-solution",
    (tranche) =>
      `no base correlation from 0 to 1 gives ${tranche} ${outOfRange(quote, attainable, quoted)}. ` +
      "Check it and the quotes below it, or fit the names to the index with CDS.INDEX or index=.",
  );
}

/** The skew that was found, or else the error that says why there is none. */
export function skewFound(request: QuotedSkew, result: BaseResult): Skew {
  if (result.kind !== "curve") throw baseFailure(request, result);
  if (result.points.length > 0) return { kind: "skew", points: result.points };
  throw quoteFault(
    request.quotes[0],
    "bad-input",
    () => "no tranche detaches below the largest possible loss. Quote the tranches from 0 up.",
  );
}

export function statesFound({ quotes }: QuotedSkew, result: ImpliedCopula): Copula {
  if (result.kind === "fit") return mixtureOf(result.states);
  const named = result.quotes.map((k) => {
    const { upfront, coupon, unit = 1, row } = quotes[k];
    return `${quoteLabel(quotes[k])} at ${upfront ? quoteText(upfront / unit, "upfront") : quoteText(coupon, "coupon")} (row ${row + 1})`;
  });
  const which = named.length > 1 ? `these quotes together: ${named.join("; ")}` : `the quote ${named[0]}`;
  const reachesTop = named.length > 1 && result.quotes.some((k) => quotes[k].detach >= 1);
  const senior = reachesTop
    ? " The names already fix the pool's expected loss, so the tranche up to 100% can be left out, as it is for base correlation."
    : "";
  throw new DeskError(
    `quotes: no mixture gives ${which}. Check ${named.length > 1 ? "them" : "it"}, and that the names are fitted to the index, by CDS.INDEX or index=.${senior}`,
    { kind: "no-solution", argument: "quotes", row: quotes[result.quotes[0]].row + 1 },
  );
}

export const SKEW_COLUMNS: readonly ResultColumn<SkewPoint>[] = [
  { header: "Detach", value: ({ detachment }) => detachment },
  { header: "Correlation", value: ({ correlation }) => correlation },
];

/** A quote beside the model's, both as an upfront where it has one, and else as a spread in bp. */
export interface Residual extends Tranche {
  readonly maturity?: number;
  readonly term?: string;
  readonly isUpfront: boolean;
  readonly quote: number;
  readonly model: number | undefined;
}

export function residualOf(
  { attach, detach, maturity, term, coupon, upfront, unit = 1 }: WrittenQuote,
  price: Price,
): Residual {
  const [quote, model] = upfront
    ? [upfront / unit, upfrontOf(price, coupon) / unit]
    : [tidy(coupon / BASIS_POINT), price.annuity > 0 ? spreadOf(price) : undefined];
  return { attach, detach, maturity, term, quote, model, isUpfront: Boolean(upfront) };
}

export const RESIDUAL_COLUMNS: readonly ResultColumn<Residual>[] = [
  { header: "Attach", value: ({ attach }) => attach },
  { header: "Detach", value: ({ detach }) => detach },
  { header: "Quote", value: ({ quote }) => quote },
  { header: "Model", value: ({ model }) => model },
  { header: "Difference", value: ({ quote, model }) => (model === undefined ? undefined : model - quote) },
];
