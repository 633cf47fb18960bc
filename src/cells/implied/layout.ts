// What the solvers found, as cells, or as the reason why there is nothing.
import { DeskError } from "../../engine/errors";
import { upfrontOf } from "../../engine/products/price";
import type { BaseResult } from "../../engine/risk/implied/base-correlation";
import type { Implied, ImpliedRequest } from "../../engine/risk/implied/parameter";
import type { Quote, QuotedTranches } from "../../engine/risk/implied/quoted";
import type { Spill } from "../cell";
import { BASIS_POINT } from "../numbers";
import { layerLabel, trancheLabel } from "../pricing/layout";
import type { Shape } from "../shape";

const shown = (value: number, digits = 6): number => Number(value.toPrecision(digits));

function quoteText(value: number, quoted: keyof Quote): string {
  // Beyond these places lies the error of the price.
  const [scaled, unit] = quoted === "coupon" ? [value / BASIS_POINT, " bp"] : [100 * value, "%"];
  return `${shown(Number(scaled.toFixed(6)))}${unit}`;
}

function outOfRange(value: number, attainable: readonly number[], quoted: keyof Quote): string {
  const [low, high] = attainable.toSorted((a, b) => a - b).map((limit) => quoteText(limit, quoted));
  const kind = quoted === "coupon" ? "a spread" : "an upfront";
  return `${kind} of ${quoteText(value, quoted)}. The attainable range is ${low} to ${high}`;
}

function solutionsOf(
  request: ImpliedRequest,
  { solutions, searched, attainable, plateau }: Implied,
): readonly number[] {
  if (solutions.length > 0 && !plateau) return solutions;
  const { deal, key, quote, quoted } = request;
  const contract =
    deal.kind === "basket"
      ? `rank ${layerLabel(deal.layers[0])}`
      : `the tranche from ${trancheLabel(deal.tranches[0])}`;
  const [low, high] = (plateau ?? searched).map((value) => shown(value, 3));
  throw new DeskError(
    plateau
      ? `quote: every ${key} from ${low} to ${high} gives ${contract} this quote, so it implies none. Use a contract ` +
          `whose price depends on ${key}.`
      : `quote: no ${key} from ${low} to ${high} gives ${contract} ${outOfRange(quote[quoted], attainable, quoted)}.`,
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

function baseFailure({ deal, quotes }: QuotedTranches, result: Exclude<BaseResult, { kind: "curve" }>): DeskError {
  const tranche = `the tranche from ${trancheLabel(deal.tranches[result.index])}`;
  if (result.kind !== "out-of-reach") {
    const causes = {
      "wiped-out": "is already wiped out by the names marked Defaulted. Leave its row out.",
      repeated: "detaches where another one does, and a detachment has one correlation. Keep one of the two.",
      gap: "attaches where no other detaches. Base correlation is built from 0 up: quote the tranches below it, with no gap.",
    };
    return new DeskError(`quotes: ${tranche} ${causes[result.kind]}`);
  }
  const quote = quotes[result.index];
  const quoted = quote.upfront === 0 ? "coupon" : "upfront";
  const attainable = result.limits.map((legs) =>
    quoted === "coupon" ? Math.max(legs.protection, 0) / legs.annuity : upfrontOf(legs, quote.coupon),
  );
  return new DeskError(
    `quotes: no base correlation from 0 to 1 gives ${tranche} ${outOfRange(quote[quoted], attainable, quoted)}. ` +
      "Check it and the quotes below it, or scale the names to the index with index=.",
    "no-solution",
  );
}

export function baseCorrelationSpill(request: QuotedTranches, result: BaseResult): Spill {
  if (result.kind !== "curve") throw baseFailure(request, result);
  if (result.points.length === 0) {
    throw new DeskError("quotes: no tranche detaches below the largest possible loss. Quote the tranches from 0 up.");
  }
  return [["Detach", "Correlation"], ...result.points.map(({ detachment, correlation }) => [detachment, correlation])];
}
