import { type Copula, selectNames } from "../../../copulas/copula";
import { DeskError } from "../../../errors";
import { type Market, buildMarket } from "../../../market/market";
import { type Pass, pathsOfDeal, rowsOfDeal } from "../../../products/simulated-price";
import { sliceDeal } from "../../../products/slices";
import { LatentNames } from "../../../simulation/latent-names";
import { withOwnNoise } from "../../../simulation/loadings";
import type { Tilt } from "../../../simulation/model";
import { planPaths } from "../../../simulation/pilot";
import type { Sampling } from "../../../simulation/sampling";
import type { Steps } from "../../../steps";
import type { Holding } from "../position";
import { hasLoading } from "../slope-profile";
import type { Stencil } from "../stencils";
import { type Dates, type Move, datesOf, moveOf } from "./dates";

export interface SimulatedRiskRequest extends Holding {
  readonly sampling: Sampling;
  /** Nothing but the value, or also the slopes by each name, or also each name's jump to default. */
  readonly wanted: "value" | "slopes" | "jumps";
  /** Of markets so near that the first order serves. */
  readonly stencils?: readonly Stencil[];
  /** For each pass, those of a nearby holding, whose paths are then these paths. */
  readonly tilts?: readonly (readonly Tilt[])[];
}

/** All that a block of paths needs, as plain data. */
export interface RiskPlan extends Pick<SimulatedRiskRequest, "deal" | "position" | "sampling" | "wanted"> {
  readonly market: Market;
  readonly passes: readonly Pass[];
  readonly dates: Dates;
  readonly moves: readonly Move[];
  /** For each live name, whether it has a derivative by loading. */
  readonly loaded: readonly boolean[];
}

export function unsteady(cause: string): DeskError {
  return new DeskError(
    `Simulation finds no steady sensitivities, as ${cause}. Write method=quadrature, with factors= for a matrix.`,
    "no-solution",
  );
}

/** A full matrix leaves its names no noise at all. This much tells the paths to draw one. */
const TRACE = 1 - 1e-11;

function* withSomeNoise(copula: Copula, names: number): Steps<Copula> {
  const split = yield* withOwnNoise(copula, names);
  return { ...split, loadings: split.loadings?.map((row) => row.map((loading) => TRACE * loading)) };
}

export function* planRisk(request: SimulatedRiskRequest): Steps<RiskPlan> {
  const { deal, quotes, model, position, sampling, wanted } = request;
  const market = buildMarket(quotes);
  const rows = rowsOfDeal(deal, market);
  const { probabilities, amounts } = pathsOfDeal(deal, market, rows);
  const typical = amounts.reduce((sum, amount) => sum + amount, 0) / amounts.length;
  const passes: Pass[] = [];
  for (const { copula, totals } of sliceDeal(deal, market.obligors, rows, model, market.schedule.maturity)) {
    const noisy = yield* withSomeNoise(selectNames(copula, rows.positions), amounts.length);
    const stated = { copula: noisy, probabilities, amounts };
    // A name matters on the paths that are one default short of the trigger.
    const triggers = totals[0].slices.map(({ low }) => low - typical * (1 - 1e-12)).filter((trigger) => trigger > 0);
    const tilts = request.tilts?.[passes.length] ?? (yield* planPaths(stated, triggers, sampling)).tilted?.tilts ?? [];
    if (!new LatentNames({ ...stated, tilts }).hasNoise) throw unsteady("the names have no noise of their own");
    passes.push({ model: { ...stated, tilts }, totals });
  }
  const dates = datesOf(request, market);
  const moves: Move[] = [];
  for (const stencil of request.stencils ?? []) {
    yield;
    moves.push(moveOf(request, market, dates, stencil));
  }
  const loaded = rows.positions.map((place) => hasLoading(model, place));
  return { deal, position, sampling, wanted, market, passes, dates, moves, loaded };
}
