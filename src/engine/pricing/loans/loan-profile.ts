import { addScaled, largestSize, zeros } from "../../loss/integrand";
import { rateAt } from "../../market/curve";
import type { ResolvedUnderlying } from "../../market/underlying";
import type { Total } from "../../products/payoff";
import type { Steps } from "../../steps";
import { type LiveNames, probabilitiesAt } from "../live-names";
import { type Model, copulaAt } from "../model";
import { nameAmounts } from "../outcomes";
import { triggeredCurve } from "../quadrature/amount-profile";
import type { Profile, ProfileSample, SampleDate, TimeShape } from "../quadrature/profile";
import { splitPayments } from "../quadrature/rank-profile";
import { timeShape } from "../quadrature/time-shape";
import { LoanTotal, joiningOf, refuseRecoveryLevels } from "./loan-total";

/** A flow is a difference between default probabilities that are this far apart, relatively. */
const FLOW_STEP = 1e-4;

/** The knots of the names' curves, and whether the copula turns sharply between them. */
export function loanShape({ names, positions }: LiveNames, model: Model, horizon: number): TimeShape {
  const copula = copulaAt(model, 1);
  const joining = joiningOf(copula, positions);
  const shape = timeShape(names, typeof joining === "function" ? [joining] : [], horizon);
  return typeof joining === "function" || joining.within < 0.8 ? shape : { ...shape, abrupt: true };
}

/** Any payoff on a pool that needs transforms. */
export class LoanProfile implements Profile {
  readonly size: number;
  readonly hasFlows: boolean;
  readonly triggered: Profile["triggered"];
  readonly losesPrincipal: boolean;
  readonly totals: readonly LoanTotal[];
  private readonly payments: readonly ReturnType<typeof splitPayments>[];
  private samples = 0;

  constructor(
    totals: readonly Total[],
    resolved: ResolvedUnderlying,
    private readonly model: Model,
    fineness: number,
    private readonly series: "judged" | "trusted",
  ) {
    refuseRecoveryLevels(resolved);
    this.totals = totals.map((total) => new LoanTotal(total, resolved.obligors, model, fineness));
    const [{ live }] = this.totals;
    this.payments = totals.map(({ payment = 0 }) =>
      typeof payment === "number" ? { usual: payment, excesses: undefined } : splitPayments(nameAmounts(live, payment)),
    );
    this.size = totals[0].slices.length;
    this.hasFlows = this.payments[0].excesses !== undefined;
    this.triggered = triggeredCurve({ totals });
    this.losesPrincipal = totals.some(({ payment }) => payment === 0);
  }

  shape(horizon: number): TimeShape {
    return loanShape(this.totals[0].live, this.model, horizon);
  }

  *sample(date: SampleDate, tolerance: number): Steps<ProfileSample> {
    const probabilities = probabilitiesAt(this.totals[0].live.names, date.time);
    const [paid, writtenDown, errors, biases] = [0, 1, 2, 3].map(() => zeros(this.size));
    for (const [j, total] of this.totals.entries()) {
      const found = yield* total.writtenDown(date.time, probabilities, tolerance);
      addScaled(paid, found.values, this.payments[j].usual);
      addScaled(writtenDown, found.values);
      addScaled(errors, found.errors, Math.max(this.payments[j].usual, 1));
      if (this.series === "judged") addScaled(biases, found.biases);
    }
    const flows = this.hasFlows ? yield* this.flows(date, probabilities, tolerance) : undefined;
    yield 1 - 0.95 ** ++this.samples;
    return { paid, writtenDown, flows, errors, biases };
  }

  /** The rate at which names' excesses over the usual payment are paid: a slope along their weighted speeds. */
  private *flows(
    { time, inside, jacobian }: SampleDate,
    probabilities: readonly number[],
    tolerance: number,
  ): Steps<number[]> {
    const [total] = this.totals;
    const speeds = this.payments[0].excesses!.map(
      (excess, i) => excess * jacobian * rateAt(total.live.names[i].hazard, inside) * (1 - probabilities[i]),
    );
    const step =
      FLOW_STEP / largestSize(speeds.map((speed, i) => speed / Math.min(probabilities[i], 1 - probabilities[i])));
    const flows = zeros(this.size);
    for (const side of Number.isFinite(step) ? [1, -1] : []) {
      const moved = probabilities.map((probability, i) => probability + side * step * speeds[i]);
      addScaled(flows, (yield* total.writtenDown(time, moved, FLOW_STEP * tolerance)).values, side / (2 * step));
    }
    return flows;
  }
}
