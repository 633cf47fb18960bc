// One total of a payoff on a pool of loans, by transforms. It serves sectors, counted rows, large pools and run-off.
import { type Copula, selectNames } from "../../copulas/copula";
import { sectorsOf } from "../../copulas/families/sector";
import { Refusal } from "../../errors";
import { type Expectation, zeros } from "../../loss/integrand";
import { type Joining, type Transformed, expectTransform } from "../../loss/transform/expect";
import {
  BIAS_A_GAP,
  type Cap,
  type CapWeights,
  LatticeInversion,
  SeriesInversion,
  rangeOfSum,
} from "../../loss/transform/inversion";
import { type Summands, meanBy } from "../../loss/transform/node-transforms";
import { defaultProbability } from "../../market/curve";
import { type Constituent, runsOff } from "../../market/obligor";
import type { ResolvedUnderlying } from "../../market/underlying";
import { groupBy, sum } from "../../math/lists";
import { dot } from "../../math/matrix";
import { type Total, settledAmount, sliceEnds } from "../../products/payoff";
import type { Steps } from "../../steps";
import { type LiveNames, factorFormOf, liveNames } from "../live-names";
import { type Model, copulaAt, groupByCopula } from "../model";
import { nameAmounts } from "../outcomes";

/** The most names that the recursion over a lattice is used for. */
export const MOST_RECURSED = 2000;

/** Whether a pool is beyond the recursion, quite apart from any run-off. */
export function needsTransforms(obligors: readonly Constituent[], model: Model): boolean {
  const hasSectors = model.kind === "copula" && sectorsOf(model.copula) !== undefined;
  return hasSectors || obligors.length > MOST_RECURSED || obligors.some(({ count = 1 }) => count > 1);
}

export function isLoanPool({ obligors, schedule }: ResolvedUnderlying, model: Model): boolean {
  return needsTransforms(obligors, model) || runsOff(obligors, schedule.maturity);
}

export function joiningOf(copula: Copula, positions: readonly number[]): Joining {
  return sectorsOf(selectNames(copula, positions)) ?? factorFormOf(copula, positions);
}

export function refuseRecoveryLevels({ recoveryLevels }: Pick<ResolvedUnderlying, "recoveryLevels">): void {
  if (!recoveryLevels) return;
  const problem = "quadrature takes them for up to 2,000 names with no sectors, counts or loan maturities.";
  throw new Refusal({ argument: "recovery_levels", problem, remedies: ["simulate"] });
}

/** A cap of one contract on the part of a total that is random. */
interface ContractCap extends Cap {
  readonly contract: number;
  readonly point: number | undefined;
}

interface Pass {
  readonly joining: Joining;
  readonly problem: Transformed;
  readonly weights: readonly { readonly contract: number; readonly weights: CapWeights }[];
  readonly bound: number;
}

/** For each contract, what is written down is `constants` + `onMean` × the random part's mean + what the passes find. */
export interface Decomposition {
  readonly summands: Summands;
  readonly constants: number[];
  readonly onMean: number[];
  readonly passes: readonly Pass[];
}

export class LoanTotal {
  readonly live: LiveNames;
  private readonly counts: readonly number[];
  /** What one loan of each row adds as it defaults, and as it is repaid. */
  private readonly onDefault: readonly number[];
  private readonly onRepayment: readonly number[];
  private readonly ends: Float64Array;
  /** What each row has added on average by its end. */
  private readonly onceEnded: readonly number[];
  private latest?: { readonly ended: number; readonly decomposition: Decomposition };

  constructor(
    private readonly total: Total,
    private readonly obligors: readonly Constituent[],
    private readonly model: Model,
    private readonly fineness: number,
  ) {
    this.live = liveNames(obligors);
    this.counts = this.live.positions.map((place) => obligors[place].count ?? 1);
    this.onDefault = nameAmounts(this.live, total.amount).map((amount, i) => amount / this.counts[i]);
    this.onRepayment = this.live.positions.map((place, i) => (total.repaid?.(place) ?? 0) / this.counts[i]);
    this.ends = Float64Array.from(this.live.names, ({ end = Infinity }) => end);
    this.onceEnded = this.live.names.map(
      ({ hazard, end = 0 }, i) =>
        this.counts[i] *
        (this.onRepayment[i] + (this.onDefault[i] - this.onRepayment[i]) * defaultProbability(hazard, end)),
    );
  }

  private repaidBy(time: number): number[] {
    return this.live.names.map(({ end = Infinity }, i) => (end < time ? this.onRepayment[i] : 0));
  }

  /** A loan that has ended adds its repayment for certain, and takes it back if it defaulted before. */
  summandsAt(time: number): Summands {
    const repaid = this.repaidBy(time);
    return { amounts: this.onDefault.map((amount, i) => amount - repaid[i]), counts: this.counts };
  }

  meanAt(time: number): number {
    const { names } = this.live;
    let mean = 0;
    for (let i = 0; i < names.length; i++) {
      if (this.ends[i] < time) mean += this.onceEnded[i];
      else if (this.onDefault[i] !== 0)
        mean += this.counts[i] * this.onDefault[i] * defaultProbability(names[i].hazard, time);
    }
    return mean;
  }

  /** Whether its distributions up to this time lie on lattices. */
  isExact(horizon: number): boolean {
    return [0, horizon].every((time) => LatticeInversion.of(this.summandsAt(time)));
  }

  decompose(time: number): Decomposition {
    const ended = dot(this.repaidBy(time), this.counts);
    if (this.latest?.ended !== ended)
      this.latest = { ended, decomposition: this.decomposeAfter(ended, this.summandsAt(time)) };
    return this.latest.decomposition;
  }

  private decomposeAfter(repaid: number, summands: Summands): Decomposition {
    const { total, model, fineness } = this;
    const [lowest, highest] = rangeOfSum(summands);
    const settled = settledAmount(total, this.obligors);
    const [constants, onMean] = [zeros(total.slices.length), zeros(total.slices.length)];
    const caps = total.slices.flatMap((slice, contract) =>
      sliceEnds(slice, settled).flatMap(({ strike: whole, coefficient, point }): ContractCap[] => {
        const strike = whole - repaid;
        const isBeyond = strike >= highest - 1e-13;
        constants[contract] += coefficient * (isBeyond ? repaid : whole);
        if (isBeyond) onMean[contract] += coefficient;
        return isBeyond || strike <= lowest + 1e-13 ? [] : [{ contract, strike, coefficient, point }];
      }),
    );
    const lattice = caps.length > 0 ? LatticeInversion.of(summands) : undefined;
    const passes = groupByCopula(caps, ({ point }) => copulaAt(model, point)).map(([copula, own]): Pass => {
      const inversion =
        lattice ??
        new SeriesInversion(
          summands,
          own.map(({ strike }) => strike),
          fineness,
        );
      const byContract = [...groupBy(own, ({ contract }) => contract)];
      return {
        joining: joiningOf(copula, this.live.positions),
        problem: { summands, waves: inversion.waves },
        weights: byContract.map(([contract, parts]) => ({ contract, weights: inversion.weightsOf(parts) })),
        bound: Math.max(
          1,
          ...byContract.map(([, parts]) =>
            Math.abs(sum(parts.map(({ strike, coefficient }) => coefficient * (strike - lowest)))),
          ),
        ),
      };
    });
    return { summands, constants, onMean, passes };
  }

  /** What is written down of each contract by this time, when the live names have these default probabilities. */
  *writtenDown(
    time: number,
    probabilities: readonly number[],
    tolerance: number,
  ): Steps<Expectation & { biases: number[] }> {
    const { summands, constants, onMean, passes } = this.decompose(time);
    const mean = sum(probabilities.map((probability, i) => probability * summands.amounts[i] * summands.counts[i]));
    const values = constants.map((constant, k) => constant + onMean[k] * mean);
    const [errors, biases] = [zeros(values.length), zeros(values.length)];
    for (const { joining, problem, weights: all, bound } of passes) {
      const read = (transform: Float64Array): number[] =>
        all.flatMap(({ weights: { value, gap } }) => [meanBy(value, transform), gap ? meanBy(gap, transform) : 0]);
      const found = yield* expectTransform(
        joining,
        probabilities,
        problem,
        { size: 2 * all.length, bound, read },
        tolerance,
      );
      all.forEach(({ contract, weights }, j) => {
        values[contract] += found.values[2 * j];
        errors[contract] += found.errors[2 * j];
        if (weights.gap) biases[contract] += BIAS_A_GAP * Math.abs(found.values[2 * j + 1]) + SERIES_ERROR * bound;
      });
    }
    return { values, errors, biases };
  }
}

/** Of a series' aliasing and rounding, which no length removes. */
const SERIES_ERROR = 1e-9;
