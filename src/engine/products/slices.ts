// Baskets and tranches alike, as slices of a running total that defaults add to.
import type { Copula } from "../copulas/copula";
import type { Obligor } from "../market/obligor";
import { type Basket, basketPayments, liveLayers } from "./basket";
import type { Deal } from "./deal";
import { type Model, type Side, type Tranches, baseCopulaAt, settledAmount, sharesOf, trancheEnds } from "./tranche";
import { type Rows, SHORT_OF_ROUNDING, largestSum, rowChances } from "./tranche-plan";

/** A contract is written down by `coefficient` × what the total adds between `low` and `high`. */
export interface Slice {
  readonly contract: number;
  readonly low: number;
  readonly high: number;
  readonly coefficient: number;
}

/** The number of defaults, the loss or the recovered amount, from today on. */
export interface Total {
  /** What each row adds to it when a name reaches that row. */
  readonly steps: readonly number[];
  /** The protection that each row pays for a unit written down. Undefined where none is paid, as on amortisation. */
  readonly payments: readonly number[] | undefined;
  readonly slices: readonly Slice[];
}

/** The slices that one copula prices. The first total is the one that pays protection. */
export interface SlicedDeal {
  readonly copula: Copula;
  readonly totals: readonly Total[];
}

function sliceBasket(basket: Basket, obligors: readonly Obligor[], { positions }: Rows, copula: Copula): SlicedDeal {
  const payments = basketPayments(basket, obligors);
  const slices = liveLayers(basket, obligors.length - positions.length)
    .map(({ first, last, weight }, contract) => ({ contract, low: first - 1, high: last, coefficient: weight }))
    .filter(({ low, high }) => low < high);
  return { copula, totals: [{ steps: positions.map(() => 1), payments: positions.map((i) => payments[i]), slices }] };
}

/** More than the whole portfolio. */
const BEYOND = 2;

/** Each slice of one side, with its copula. */
function sliceSide(
  side: Side,
  { tranches }: Tranches,
  obligors: readonly Obligor[],
  rows: Rows,
  model: Model,
  maturity: number,
): [Copula, Slice][] {
  const amounts = rows.amounts(side);
  const most = largestSum(amounts, rows.outcomes);
  const mean = rowChances(rows, maturity).reduce((sum, chance, row) => sum + chance * amounts[row], 0);
  const settled = settledAmount(side, obligors, sharesOf(obligors));
  const copulaAt = (point: number): Copula => ("points" in model ? baseCopulaAt(model, point) : model);
  const sliced = tranches.flatMap((tranche, contract): [Copula, Slice][] => {
    const [near, far] = trancheEnds(side, tranche, contract, settled).sort((a, b) => a.coefficient - b.coefficient);
    const [nearCopula, farCopula] = [copulaAt(near.point), copulaAt(far.point)];
    const slice = (low: number, high: number, sign = 1): Slice => ({
      contract,
      low,
      high,
      coefficient: sign * far.coefficient,
    });
    if (nearCopula.parameters.rho === farCopula.parameters.rho || far.strike >= most) {
      return [[near.strike > 0 ? nearCopula : farCopula, slice(near.strike, far.strike)]];
    }
    // The total's mean is the same at every correlation, so either side of the strikes serves. The smaller is steadier.
    return near.strike < mean
      ? [
          [farCopula, slice(0, far.strike)],
          [nearCopula, slice(0, near.strike, -1)],
        ]
      : [
          [nearCopula, slice(near.strike, BEYOND)],
          [farCopula, slice(far.strike, BEYOND, -1)],
        ];
  });
  return sliced.filter(([, { low, high }]) => low < Math.min(high, most * SHORT_OF_ROUNDING));
}

function sliceTranches(
  deal: Tranches,
  obligors: readonly Obligor[],
  rows: Rows,
  model: Model,
  maturity: number,
): SlicedDeal[] {
  const sides: Side[] = deal.amortise ? ["loss", "recovered"] : ["loss"];
  const sliced = sides.map((side) => sliceSide(side, deal, obligors, rows, model, maturity));
  const copulas = new Map(sliced.flat().map(([copula]) => [copula.parameters.rho, copula]));
  return [...copulas].map(([rho, copula]) => ({
    copula,
    totals: sides.map((side, s) => ({
      steps: rows.amounts(side).map((amount, row, all) => amount - ((row + 1) % rows.outcomes ? all[row + 1] : 0)),
      payments: side === "loss" ? rows.owners.map(() => 1) : undefined,
      slices: sliced[s].filter(([own]) => own.parameters.rho === rho).map(([, slice]) => slice),
    })),
  }));
}

/** One part for each copula, of which a base correlation has several. None if nothing more can happen. */
export function sliceDeal(
  deal: Deal,
  obligors: readonly Obligor[],
  rows: Rows,
  model: Model,
  maturity: number,
): SlicedDeal[] {
  if (rows.names.length === 0) return [];
  if (deal.kind === "tranches") return sliceTranches(deal, obligors, rows, model, maturity);
  if ("points" in model) throw new RangeError("A base correlation has no meaning for a basket.");
  return [sliceBasket(deal, obligors, rows, model)];
}
