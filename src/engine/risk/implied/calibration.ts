import type { PricingContext } from "../../context";
import type { Copula } from "../../copulas/copula";
import { Refusal } from "../../errors";
import type { Accuracy } from "../../pricing/accuracy";
import { type Model, modelOfCopula } from "../../pricing/model";
import type { Legs } from "../../pricing/price";
import type { Sketch } from "../../pricing/quadrature/mesh";
import { type Steps, within } from "../../steps";
import { type Descent, type DescentSettings, type Fit, type Residuals, fitAt, leastSquares } from "./least-squares";
import { type Quote, type QuotedTranches, isSplit, pricesUnder, sketchesUnder } from "./quoted";
import { ruleFor, searchScaleOf, withParameters } from "./scales";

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
const ROUGH: Sketch = { degree: 2, tolerance: 3e-5 };
const ROUGH_ERROR = 1e-2;
/** Smooth enough for the slopes of the last descent. */
const STEADY: Sketch = { degree: 4, tolerance: 1e-7 };
const FINE: Accuracy = { absolute: 1e-9, relative: 1e-6 };
/** The first search's points along each axis, by the number of axes. */
const GRID_POINTS = [1, 16, 5, 4];
const SKETCH_DESCENT: DescentSettings = { step: 2e-4, leastGain: 1e-6 };
const EXACT_DESCENT: DescentSettings = { step: 1e-4, leastGain: 1e-7 };
const MOST_CORRECTIONS = 4;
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

/** Descends on sketches that are shifted to be exact at the start, and again from where that ends, until it stays. */
function* corrected(exact: Residuals, sketch: Residuals, start: readonly number[]): Steps<Descent> {
  let best = yield* fitAt(exact, start);
  for (let round = 0; round < MOST_CORRECTIONS; round++) {
    const [{ at, residuals }, sketched] = [best, yield* sketch(best.at)];
    const shifted: Residuals = function* (place) {
      return place === at ? [...residuals] : (yield* sketch(place)).map((miss, k) => miss - sketched[k] + residuals[k]);
    };
    const found = yield* leastSquares(shifted, at, SKETCH_DESCENT);
    if (found.at === at) return found;
    const next = yield* fitAt(exact, found.at);
    const surprise = Math.hypot(...next.residuals.map((miss, k) => miss - found.residuals[k]));
    if (next.squares >= best.squares) break;
    best = next;
    if (surprise ** 2 <= SKETCH_DESCENT.leastGain * best.squares + 1e-14) return { ...best, converged: found.converged };
  }
  return yield* leastSquares(exact, best.at, EXACT_DESCENT);
}

/**
 * The parameters with the least squared relative errors: a search on a grid, rough descents from its best points,
 * and a fine one from each that could be the lowest.
 */
export function* calibrateCopula(request: CalibrationRequest, context: PricingContext): Steps<Calibrated> {
  const { copula, keys, quotes } = request;
  const scales = keys.map((key) => searchScaleOf(copula, key, ruleFor(copula, key).search));
  const modelAt = (at: readonly number[]): Copula =>
    withParameters(
      copula,
      keys,
      at.map((x, j) => scales[j](x)),
    );
  const errorsBy = (price: (model: Model) => Steps<Legs[]>): Residuals =>
    function* (at) {
      return (yield* price(modelOfCopula(modelAt(at)))).map((legs, k) => relativeError(legs, quotes[k]));
    };
  const misfitOf = ({ squares }: Fit): number => Math.sqrt(squares / quotes.length);

  const grid = gridOf(keys.length).filter((at) => {
    const model = modelAt(at);
    return inUsualOrder(model, keys) === model;
  });
  const split = isSplit(request, modelAt(grid[0]), context);
  const accuracy = request.accuracy ?? (split ? undefined : FINE);
  const [rough, steady] = [ROUGH, STEADY].map((sketch) => errorsBy((model) => sketchesUnder(model, request, sketch, context)));
  const fine = errorsBy((model) => pricesUnder(model, { ...request, accuracy }, context));
  const starts = yield* within(startsOf(rough, grid), 0, 0.3);
  const valleys = yield* within(descend(rough, starts, { step: 2e-3, leastGain: 3e-3 }), 0.3, 0.7);
  const lowest = Math.min(...valleys.map(misfitOf));
  const rivals = valleys.filter((valley) => misfitOf(valley) <= 1.05 * lowest + ROUGH_ERROR);
  const descents: Descent[] = [];
  for (const [j, { at }] of rivals.entries()) {
    const steps = request.accuracy ? leastSquares(fine, at, EXACT_DESCENT) : corrected(fine, steady, at);
    descents.push(yield* within(steps, 0.7 + (0.3 * j) / rivals.length, 0.7 + (0.3 * (j + 1)) / rivals.length));
  }
  const least = Math.min(...descents.map(misfitOf));
  const [best] = descents
    .filter((descent) => descent.converged && misfitOf(descent) <= least + SAME_MISFIT)
    .sort((a, b) => a.at[0] - b.at[0]);
  if (best) return { copula: inUsualOrder(modelAt(best.at), keys), misfit: misfitOf(best) };
  throw new Refusal({
    kind: "no-solution",
    argument: "copula",
    problem:
      `the fit of ${keys.join(", ")} does not converge, as the quotes hardly tell them apart. Give one of them a ` +
      "value, or add quotes.",
  });
}
