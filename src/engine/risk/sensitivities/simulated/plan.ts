import type { PricingContext } from "../../../context";
import { type Copula, selectNames } from "../../../copulas/copula";
import { Refusal } from "../../../errors";
import { type ResolvedUnderlying, resolve } from "../../../market/underlying";
import { outcomesOf } from "../../../pricing/outcomes";
import { type PathPass, pathTargets, stakesOf } from "../../../pricing/simulation/price";
import { slicePayoff } from "../../../pricing/simulation/slices";
import { payoffOf } from "../../../products/product";
import { hiddenNames } from "../../../simulation/hidden-names";
import { LatentNames } from "../../../simulation/latent-names";
import { withOwnNoise } from "../../../simulation/loadings";
import type { Tilt } from "../../../simulation/model";
import { planPaths } from "../../../simulation/pilot";
import type { Sampling } from "../../../simulation/sampling";
import { sizeClasses } from "../../../simulation/size-classes";
import type { Steps } from "../../../steps";
import { hasLoading } from "../loadings";
import type { Holding } from "../position";
import type { Stencil } from "../stencils";
import { type MarketMove, type RiskDates, datesOf, moveOf } from "./dates";

export interface SimulatedRiskRequest extends Holding {
  readonly sampling: Sampling;
  /** Nothing but the value, or also the slopes by each name, or also each name's jump to default. */
  readonly wanted: "value" | "gradients" | "jumps";
  /** Of markets so near that the first order serves. */
  readonly stencils?: readonly Stencil[];
  /** For each pass, those of a nearby holding, whose paths are then these paths. */
  readonly tilts?: readonly (readonly Tilt[])[];
}

/** All that a block of paths needs, as plain data. */
export interface RiskPlan extends Pick<SimulatedRiskRequest, "product" | "position" | "sampling" | "wanted"> {
  readonly resolved: ResolvedUnderlying;
  readonly passes: readonly PathPass[];
  readonly dates: RiskDates;
  readonly moves: readonly MarketMove[];
  /** For each live name, whether it has a derivative by loading. */
  readonly loaded: readonly boolean[];
}

export function unsteady(cause: string): Refusal {
  const problem = `Simulation finds no steady sensitivities, as ${cause}.`;
  return new Refusal({ kind: "no-solution", problem, remedies: ["integrate", "factor-form"] });
}

/** A full matrix leaves its names no noise at all. This much tells the paths to draw one. */
const TRACE = 1 - 1e-11;

function* withSomeNoise(copula: Copula, names: number): Steps<Copula> {
  const split = yield* withOwnNoise(copula, names);
  return { ...split, loadings: split.loadings?.map((row) => row.map((loading) => TRACE * loading)) };
}

export function* planRisk(request: SimulatedRiskRequest, context: PricingContext): Steps<RiskPlan> {
  const { product, underlying, model, position, sampling, wanted } = request;
  const resolved = resolve(underlying, context);
  const payoff = payoffOf(product, resolved.obligors);
  const rows = outcomesOf(resolved);
  const { probabilities, amounts } = pathTargets(payoff, rows, resolved.schedule.maturity);
  const passes: PathPass[] = [];
  for (const { copula, totals } of slicePayoff(payoff, resolved, rows, model)) {
    const noisy = yield* withSomeNoise(selectNames(copula, rows.positions), amounts.length);
    const stated = { copula: noisy, probabilities, amounts };
    const stakes = stakesOf(amounts, totals[0]);
    const favoured = hiddenNames(probabilities, stakes);
    // A name matters on the paths that are its own default short of the trigger.
    const sizes = sizeClasses(stated, 0).map(({ typical }) => typical * (1 - 1e-12));
    const short = totals[0].slices.flatMap(({ low }) => sizes.map((size) => low - size)).filter((gap) => gap > 0);
    const triggers = favoured.length > 0 ? [0, ...short] : short;
    const tilts =
      request.tilts?.[passes.length] ?? (yield* planPaths(stated, triggers, sampling, stakes)).tilted?.tilts ?? [];
    if (!new LatentNames({ ...stated, tilts }).hasNoise) throw unsteady("the names have no noise of their own");
    passes.push({ model: { ...stated, tilts, favoured }, totals });
  }
  const dates = datesOf(request, resolved, context);
  const moves: MarketMove[] = [];
  for (const stencil of request.stencils ?? []) {
    yield;
    moves.push(moveOf(request, resolved, dates, stencil, context));
  }
  const loaded = rows.positions.map((place) => hasLoading(model, place));
  return { product, position, sampling, wanted, resolved, passes, dates, moves, loaded };
}
