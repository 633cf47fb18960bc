// A position's sensitivities by simulation: the sums over a stretch of paths, and what a run's sums give.
import type { PricingContext } from "../../../context";
import { memberQuotes } from "../../../market/pool";
import type { Underlying } from "../../../market/underlying";
import { liveNames } from "../../../pricing/live-names";
import type { Model } from "../../../pricing/model";
import { outcomesOf } from "../../../pricing/outcomes";
import { payoffOf } from "../../../products/product";
import { type Estimated, exactly, meanOf, plus, standardError } from "../../../simulation/estimate";
import { Events } from "../../../simulation/events";
import { LatentNames } from "../../../simulation/latent-names";
import { type PathPayoff, type Sums, sumPaths } from "../../../simulation/paths";
import { REPLICATES, type Stretch } from "../../../simulation/sampling";
import type { Steps } from "../../../steps";
import { loadingsByCorrelation } from "../loadings";
import { type NameGradient, type NameRisk, nameRisks } from "../name-risk";
import { PathGradients } from "./path-gradients";
import { PathValues } from "./path-values";
import { type RiskPlan, unsteady } from "./plan";
import { SlicedTotal } from "./sliced-total";
import { NAME_BLOCKS, condense, talliesIn, tallyCount } from "./tallies";

/** The rough milliseconds that the slopes add to a path. */
export function gradientCost({ wanted, loaded }: RiskPlan): number {
  return wanted === "value" ? 0 : 1e-4 * loaded.length;
}

export function* sumGradients(plan: RiskPlan, stretch: Stretch): Steps<Sums[]> {
  const { product, resolved, wanted } = plan;
  const rows = outcomesOf(resolved);
  const { totals: payoffTotals } = payoffOf(product, resolved.obligors);
  const curves = rows.names.map(({ hazard }) => hazard);
  const events = new Events(curves, rows.cumulative, resolved.schedule.maturity);
  const found: Sums[] = [];
  for (const { model, totals: stated } of plan.passes) {
    const names = new LatentNames(model);
    const totals = stated.flatMap((total, t) =>
      total.slices.length > 0 ? new SlicedTotal(total, payoffTotals[t], rows) : [],
    );
    const values = new PathValues(plan, totals, events, rows.levels);
    const gradients = wanted === "value" ? undefined : new PathGradients(plan, names, rows, totals, events);
    const payoff: PathPayoff = {
      size: tallyCount(plan),
      cost: gradientCost(plan),
      add(batch, sums) {
        const tallies = talliesIn(sums, plan);
        events.read(batch);
        values.addWriteDowns(batch, tallies);
        gradients?.add(batch, tallies);
        if (wanted === "jumps") values.addJumps(batch, tallies);
      },
    };
    const sums = yield* sumPaths(names, plan.sampling, stretch, payoff);
    found.push(sums.map((row) => condense(row, plan, curves)));
  }
  return found;
}

export interface SimulatedRisk {
  readonly value: Estimated;
  /** For each of the request's stencils. */
  readonly changes: readonly Estimated[];
  /** For each name, with their standard errors. None if only the value was wanted. */
  readonly risks: (NameRisk | undefined)[];
  /** The sums of three of those over the names. That by loading is weighted to be by correlation, where it can be. */
  readonly spread: Estimated;
  readonly recovery: Estimated;
  readonly correlation: Estimated;
}

export interface RiskRun {
  readonly underlying: Underlying;
  readonly model: Model;
  readonly plan: RiskPlan;
  readonly sums: readonly Sums[];
}

const placeOf = ({ moves, loaded }: RiskPlan, block: (typeof NAME_BLOCKS)[number], name: number): number =>
  1 + moves.length + NAME_BLOCKS.indexOf(block) * loaded.length + name;

/** The slopes of a name with a smaller chance of default rest on paths that are never drawn. */
const SAFEST = 1e-9;

/** Where too few paths come near a name's threshold, its slopes are too small and their errors hide it. This shows it. */
function checkSteadiness({ underlying, plan, sums }: RiskRun): void {
  liveNames(plan.resolved.obligors).positions.forEach((position, name) => {
    for (const [p, pass] of sums.entries()) {
      const found = meanOf(pass, placeOf(plan, "checks", name));
      const survival = 1 - plan.passes[p].model.probabilities[name];
      const allowed = 0.02 * Math.max(survival, 0.05) + 6 * standardError(found);
      if (survival < 1 - SAFEST && Math.abs(found.value - survival) <= allowed) continue;
      throw unsteady(
        `too few paths come near the default of ${memberQuotes(underlying)[position].label}: it is too safe, or too ` +
          "closely tied to the other names",
      );
    }
  });
}

/** Every name's slopes, each as `pick` reads its estimate. */
function gradientsOf(
  plan: RiskPlan,
  means: readonly Estimated[],
  pick: (mean: Estimated) => number,
): (NameGradient | undefined)[] {
  let [name, piece] = [-1, placeOf(plan, "checks", plan.loaded.length)];
  return plan.resolved.obligors.map(({ defaulted, hazard }) => {
    if (defaulted) return undefined;
    name++;
    return {
      hazard: hazard.rates.map(() => pick(means[piece++])),
      loading: plan.loaded[name] ? pick(means[placeOf(plan, "loadings", name)]) : undefined,
      jump: pick(means[placeOf(plan, "jumps", name)]),
      recovery: pick(means[placeOf(plan, "recoveries", name)]),
    };
  });
}

function errorsOf(pulled: readonly NameRisk[]): NameRisk {
  const error = (pick: (risk: NameRisk) => number): number => standardError({ value: 0, pulls: pulled.map(pick) });
  return {
    spread: error((risk) => risk.spread),
    byTenor: pulled[0].byTenor.map((_, k) => error((risk) => risk.byTenor[k])),
    hedge: error((risk) => risk.hedge),
    hazard: error((risk) => risk.hazard),
    scale: error((risk) => risk.scale),
    loading: pulled[0].loading === undefined ? undefined : error((risk) => risk.loading!),
    jump: error((risk) => risk.jump),
    recovery: error((risk) => risk.recovery),
  };
}

/** The bootstrap is linear in the slopes, so it carries each replicate's pull as it carries their mean. */
export function* simulatedRisk(run: RiskRun, context: PricingContext): Steps<SimulatedRisk> {
  const { underlying, plan, sums } = run;
  const { dates, moves, resolved, loaded } = plan;
  const pieces = liveNames(resolved.obligors).names.reduce((count, { hazard }) => count + hazard.rates.length, 0);
  const means = Array.from({ length: placeOf(plan, "checks", loaded.length) + pieces }, (_, k) =>
    sums.reduce((total, pass) => plus(total, meanOf(pass, k)), exactly([dates, ...moves][k]?.constant ?? 0)),
  );
  const found = { value: means[0], changes: means.slice(1, 1 + moves.length) };
  if (plan.wanted === "value")
    return { ...found, risks: [], spread: exactly(0), recovery: exactly(0), correlation: exactly(0) };

  checkSteadiness(run);
  const risks = nameRisks(
    underlying,
    gradientsOf(plan, means, ({ value }) => value),
    context,
  );
  const pulled: (typeof risks)[] = [];
  for (let r = 0; r < REPLICATES; r++) {
    yield;
    pulled.push(
      nameRisks(
        underlying,
        gradientsOf(plan, means, ({ pulls }) => pulls[r]),
        context,
      ),
    );
  }
  const total = (key: "spread" | "recovery" | "loading", weights?: readonly number[]): Estimated => {
    const sum = (names: typeof risks): number =>
      names.reduce((all, risk, i) => all + (weights?.[i] ?? 1) * (risk?.[key] ?? 0), 0);
    return { value: sum(risks), pulls: pulled.map(sum) };
  };
  return {
    ...found,
    risks: risks.map((risk, i) => risk && { ...risk, errors: errorsOf(pulled.map((names) => names[i]!)) }),
    spread: total("spread"),
    recovery: total("recovery"),
    correlation: total("loading", loadingsByCorrelation(run.model, risks.length)),
  };
}
