import type { PricingContext } from "../context";
import { type Lattice, countLattice, evenLattice, exactLattice } from "../loss/lattice";
import { type ResolvedUnderlying, type Underlying, resolve } from "../market/underlying";
import { dot } from "../math/matrix";
import { DEFAULT_COUNT } from "../products/basket";
import { type Total, settledAmount } from "../products/payoff";
import { poolLoss } from "../products/tranche";
import type { Model } from "./model";
import { type Outcomes, largestSum, outcomesOf, rowAmounts, rowChances } from "./outcomes";

/** What has defaulted by maturity: the number of names, or the loss as a fraction of the portfolio. */
export interface HorizonRequest {
  readonly of: "defaults" | "loss";
  readonly underlying: Underlying;
  readonly model: Model;
}

/** The values that can occur, ascending, with earlier defaults counted in. */
export interface Distribution {
  readonly values: readonly number[];
  readonly probabilities: readonly number[];
  /** The standard errors of simulated probabilities. */
  readonly errors?: readonly number[];
}

const MOST_EXACT_STATES = 100_000;
const MOST_EXACT_WORK = 8e6;
/** Where losses share no common unit, they are split between this many even steps. */
const SPLIT_STEPS = 2000;

/** The states that hold each value that can occur. */
export interface AttainableValue {
  readonly value: number;
  readonly states: number[];
}

export function attainableValues({ tally, span, units, fractions, outcomes, unit }: Lattice): AttainableValue[] {
  const reached = new Uint8Array(span).fill(1, 0, 1);
  for (let first = 0; first < units.length; first += outcomes) {
    for (let state = span - 1; state >= 0; state--) {
      for (let row = first; reached[state] && row < first + outcomes; row++) {
        reached[state + units[row]] = 1;
        if (fractions[row] > 0) reached[state + units[row] + 1] = 1;
      }
    }
  }
  const found: AttainableValue[] = [];
  for (let place = 0; place < span; place++) {
    const [state, value] = tally ? [tally.order[place], tally.amounts[place]] : [place, place * unit];
    if (!reached[state]) continue;
    const last = found.at(-1);
    if (last && value - last.value <= 1e-13 * value) last.states.push(state);
    else found.push({ value, states: [state] });
  }
  return found;
}

/** A lattice that holds every sum of these amounts. */
function wholeLattice(amounts: readonly number[], levels: number): Lattice {
  const mostStates = Math.min(MOST_EXACT_STATES, MOST_EXACT_WORK / amounts.length);
  return (
    exactLattice(amounts, levels, Infinity, mostStates) ??
    evenLattice(amounts, levels, Infinity, largestSum(amounts, levels) / SPLIT_STEPS)
  );
}

/** The total whose distribution is asked for, as both engines need it. */
export interface HorizonTotal extends Pick<Total, "amount"> {
  readonly resolved: ResolvedUnderlying;
  readonly rows: Outcomes;
  readonly maturity: number;
  readonly settled: number;
  lattice(): Lattice;
}

export function horizonTotal({ of, underlying }: HorizonRequest, context: PricingContext): HorizonTotal {
  const resolved = resolve(underlying, context);
  const rows = outcomesOf(resolved);
  const total = of === "loss" ? poolLoss(resolved.obligors) : DEFAULT_COUNT;
  const live = rows.names.length;
  return {
    amount: total.amount,
    resolved,
    rows,
    maturity: resolved.schedule.maturity,
    settled: settledAmount(total, resolved.obligors),
    lattice: () => (of === "loss" ? wholeLattice(rowAmounts(rows, total), rows.levels) : countLattice(live, live)),
  };
}

/** A pool's loss by maturity: what has settled, its mean, and the most that it can be. No copula moves these. */
export function lossRange(
  underlying: Underlying,
  context: PricingContext,
): Record<"settled" | "mean" | "most", number> {
  const resolved = resolve(underlying, context);
  const [rows, loss] = [outcomesOf(resolved), poolLoss(resolved.obligors)];
  const [settled, amounts] = [settledAmount(loss, resolved.obligors), rowAmounts(rows, loss)];
  const mean = settled + dot(amounts, rowChances(rows, resolved.schedule.maturity));
  return { settled, mean, most: settled + largestSum(amounts, rows.levels) };
}
