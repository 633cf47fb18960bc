import type { Copula } from "../../copulas/copula";
import { DeskError } from "../../errors";
import type { Accuracy, Legs } from "../../products/profile";
import { type Steps, within } from "../../steps";
import { type Descent, type DescentSettings, type Fit, type Residuals, fitAt, leastSquares } from "./least-squares";
import { type Quote, type QuotedTranches, isSplit, pricesUnder } from "./quoted";
import { ruleFor, scaleOf, withParameters } from "./scales";

/** Quotes, and a copula that lacks the parameters `keys`. */
export interface CalibrationRequest extends QuotedTranches {
  readonly copula: Copula;
  readonly keys: readonly string[];
}

export interface Calibrated {
  readonly copula: Copula;
  /** The root mean square of the relative errors in the spreads. */
  readonly misfit: number;
}

/** An error in a spread below 1 bp is measured against 1 bp. */
const LEAST_SPREAD = 1e-4;
const ROUGH: Accuracy = { absolute: 5e-6, relative: 1e-3 };
const FINE: Accuracy = { absolute: 1e-9, relative: 1e-6 };
/** The first search's points along each axis, by the number of axes. */
const GRID_POINTS = [1, 16, 5, 4];
const MOST_STARTS = 4;
/** Fits whose relative errors differ by less than this are equally good. */
const SAME_MISFIT = 1e-5;

/** The model's par spread over the market's, less 1. An upfront counts as the running spread of the same value. */
function relativeError({ protection, annuity }: Legs, { coupon, upfront }: Quote): number {
  const premium = coupon * annuity + upfront;
  return (protection - premium) / Math.max(premium, LEAST_SPREAD * annuity);
}

function gridOf(axes: number): number[][] {
  const count = GRID_POINTS[axes];
  const points = Array.from({ length: count }, (_, j) => (j + 0.5) / count);
  let grid: number[][] = [[]];
  for (let axis = 0; axis < axes; axis++) grid = grid.flatMap((start) => points.map((x) => [...start, x]));
  return grid;
}

/** The stochastic family is the same with its two states swapped. Of the two, the one with `rho1` above `rho2`. */
function inUsualOrder(copula: Copula, keys: readonly string[]): Copula {
  const { rho1, rho2, p } = copula.parameters;
  const swaps = rho1 < rho2 && ["rho1", "rho2", "p"].every((key) => keys.includes(key));
  return swaps ? { ...copula, parameters: { rho1: rho2, rho2: rho1, p: 1 - p } } : copula;
}

/** The best points of a grid, each no worse than its neighbours along the axes. */
function* startsOf(f: Residuals, grid: readonly number[][]): Steps<Fit[]> {
  const fits: Fit[] = [];
  for (const at of grid) {
    fits.push(yield* fitAt(f, at));
    yield fits.length / grid.length;
  }
  const reach = 1.5 / GRID_POINTS[grid[0].length];
  const distance = (a: Fit, b: Fit): number => a.at.reduce((sum, x, j) => sum + Math.abs(x - b.at[j]), 0);
  return fits
    .filter((fit) => fits.every((other) => other.squares >= fit.squares || distance(fit, other) > reach))
    .sort((a, b) => a.squares - b.squares)
    .slice(0, MOST_STARTS);
}

function* descend(f: Residuals, starts: readonly Fit[], settings: DescentSettings): Steps<Descent[]> {
  const descents: Descent[] = [];
  for (const [j, { at }] of starts.entries()) {
    descents.push(yield* within(leastSquares(f, at, settings), j / starts.length, (j + 1) / starts.length));
  }
  return descents;
}

/**
 * The parameters with the least squared relative errors: a search on a grid, rough descents from its best points,
 * and a fine one from each that could be the lowest.
 */
export function* calibrateCopula(request: CalibrationRequest): Steps<Calibrated> {
  const { copula, keys, quotes } = request;
  const scales = keys.map((key) => scaleOf(copula, key, ruleFor(copula, key).search));
  const modelAt = (at: readonly number[]): Copula =>
    withParameters(
      copula,
      keys,
      at.map((x, j) => scales[j](x)),
    );
  const errorsWithin = (accuracy: Accuracy | undefined): Residuals =>
    function* (at) {
      const prices = yield* pricesUnder(modelAt(at), { ...request, accuracy });
      return prices.map((price, k) => relativeError(price, quotes[k]));
    };
  const misfitOf = ({ squares }: Fit): number => Math.sqrt(squares / quotes.length);

  const grid = gridOf(keys.length).filter((at) => {
    const model = modelAt(at);
    return inUsualOrder(model, keys) === model;
  });
  const split = isSplit(request, modelAt(grid[0]));
  const rough = errorsWithin(ROUGH);
  const fine = errorsWithin(request.accuracy ?? (split ? undefined : FINE));
  const starts = yield* within(startsOf(rough, grid), 0, 0.3);
  const valleys = yield* within(descend(rough, starts, { step: 2e-3, leastGain: 3e-3 }), 0.3, 0.7);
  const lowest = Math.min(...valleys.map(misfitOf));
  const rivals = valleys.filter((valley) => misfitOf(valley) <= 1.05 * lowest + ROUGH.relative);
  const descents = yield* within(descend(fine, rivals, { step: split ? 1e-3 : 2e-5, leastGain: 1e-7 }), 0.7, 1);
  const least = Math.min(...descents.map(misfitOf));
  const [best] = descents
    .filter((descent) => descent.converged && misfitOf(descent) <= least + SAME_MISFIT)
    .sort((a, b) => a.at[0] - b.at[0]);
  if (best) return { copula: inUsualOrder(modelAt(best.at), keys), misfit: misfitOf(best) };
  throw new DeskError(
    `copula: the fit of ${keys.join(", ")} does not converge, as the quotes hardly tell them apart. Give one of them ` +
      "a value, or add quotes.",
    "no-solution",
  );
}
