import type { Copula } from "../copulas/copula";
import type { FactorForm } from "../copulas/factor-form";
import { type Lattice, evenLattice, exactLattice } from "../loss/lattice";
import type { CappedPart } from "../loss/strikes";
import { defaultProbability } from "../market/curve";
import type { Obligor } from "../market/obligor";
import { type LiveNames, factorFormOf, insideUnitInterval, liveNames } from "./pool";
import { type Model, type RecoveryLevel, type Side, type Tranches, type TrancheEnd } from "./tranche";
import { amountOf, baseCopulaAt, baseCorrelationAt, settledAmount, sharesOf, trancheEnds } from "./tranche";

/** States × rows up to which an exact lattice is used: under a second for one factor. */
const MOST_EXACT_WORK = 3e6;
const MOST_EXACT_STATES = 40_000;
/** States × rows up to which no other lattice is worth a try. */
const QUICK_WORK = 1e5;
/** A split lattice starts with this many states to a name's mean amount, or to the lowest strike if that is less. */
const STATES_PER_AMOUNT = 24;
const FIRST_STATES = 4_000;

/** The live names, with a row for each level of recovery. A row's probability is of that level or a lower one. */
export interface Rows extends LiveNames {
  readonly outcomes: number;
  /** Of each live name. */
  readonly shares: readonly number[];
  /** The name of each row, among all names. */
  readonly owners: readonly number[];
  /** For each level, the part of a default's probability that is at or below it. */
  readonly cumulative: readonly number[];
  amounts(side: Side): number[];
}

export function rowsOf(obligors: readonly Obligor[], levels: readonly RecoveryLevel[] | undefined): Rows {
  const { names, positions } = liveNames(obligors);
  const all = sharesOf(obligors);
  const shares = positions.map((position) => all[position]);
  let below = 0;
  return {
    names,
    positions,
    shares,
    outcomes: levels?.length ?? 1,
    owners: levels ? positions.flatMap((position) => levels.map(() => position)) : positions,
    cumulative: levels?.map(({ weight }) => (below += weight)) ?? [1],
    amounts: (side) =>
      levels
        ? shares.flatMap((share) => levels.map(({ recovery }) => amountOf(side, share, recovery)))
        : shares.map((share, i) => amountOf(side, share, names[i].recovery)),
  };
}

export function rowProbabilities({ cumulative }: Rows, probabilities: readonly number[]): readonly number[] {
  if (cumulative.length === 1) return probabilities;
  return probabilities.flatMap((probability) => cumulative.map((part) => insideUnitInterval(part * probability)));
}

/** One distribution to compute at every date, and what it pays. */
export interface Pass {
  readonly side: Side;
  readonly copula: Copula;
  readonly form: FactorForm;
  readonly lattice: Lattice;
  readonly parts: readonly CappedPart[];
}

/** How to get each tranche's loss and, after those, its amortisation. */
export interface TranchePlan {
  readonly obligors: readonly Obligor[];
  readonly rows: Rows;
  readonly outputs: number;
  readonly passes: readonly Pass[];
  /** Whether every pass could have an exact lattice. */
  readonly hasCommonUnit: boolean;
  /** Ends that no sum can reach. Each is its coefficient × the side's mean, which needs no copula. */
  readonly means: readonly (CappedPart & { readonly side: Side })[];
}

/** A sum of shares can pass a round strike by rounding alone. Times this, it does not. */
export const SHORT_OF_ROUNDING = 1 - 1e-12;

/** The sum if every name defaults. Amounts run one way through a name's rows. */
export function largestSum(amounts: readonly number[], outcomes: number): number {
  let sum = 0;
  for (let first = 0; first < amounts.length; first += outcomes) {
    sum += Math.max(amounts[first], amounts[first + outcomes - 1]);
  }
  return sum;
}

/** Which lattices to take. `fineness` scales the number of states of a split one. */
export interface LatticeChoice {
  readonly fineness: number;
  /** An exact lattice wherever it is affordable, or only where it is about as quick as the split one. */
  readonly prefer: "exact" | "quick";
}

/** `couldBeExact` is whether an exact lattice is affordable, be it taken or not. */
function latticeFor(
  amounts: number[],
  outcomes: number,
  strikes: readonly number[],
  { fineness, prefer }: LatticeChoice,
): { lattice: Lattice; couldBeExact: boolean } {
  const cap = strikes.reduce((most, strike) => Math.max(most, strike), 0);
  const reach = Math.min(cap, largestSum(amounts, outcomes));
  const mostStates = Math.min(MOST_EXACT_STATES, MOST_EXACT_WORK / amounts.length) * fineness;
  const exact = exactLattice(amounts, outcomes, cap, mostStates);
  const isQuick = exact && exact.states * amounts.length <= QUICK_WORK;
  if (exact && (prefer === "exact" || isQuick)) return { lattice: exact, couldBeExact: true };
  const mean = amounts.reduce((sum, amount) => sum + amount, 0) / amounts.length;
  const lowest = strikes.reduce((least, strike) => Math.min(least, strike), mean);
  const unit = Math.max(lowest / STATES_PER_AMOUNT, reach / FIRST_STATES) / fineness;
  // A split lattice takes twice as long for each state, and at first is several times too coarse.
  const takesExact = exact && exact.states <= ((fineness === 1 ? 8 : 2) * reach) / unit;
  return { lattice: takesExact ? exact : evenLattice(amounts, outcomes, cap, unit), couldBeExact: exact !== undefined };
}

/** The ends that share a copula. Under base correlation, each point of the portfolio has its own. */
function byCopula(model: Model, ends: readonly TrancheEnd[]): [Copula, TrancheEnd[]][] {
  if (!("points" in model)) return ends.length > 0 ? [[model, [...ends]]] : [];
  const groups = new Map<number, TrancheEnd[]>();
  for (const end of ends) {
    const rho = baseCorrelationAt(model, end.point);
    groups.set(rho, [...(groups.get(rho) ?? []), end]);
  }
  return [...groups.values()].map((group) => [baseCopulaAt(model, group[0].point), group]);
}

export function planTranches(
  deal: Tranches,
  obligors: readonly Obligor[],
  model: Model,
  choice: LatticeChoice,
): TranchePlan {
  const rows = rowsOf(obligors, deal.recoveryLevels);
  const sides: Side[] = deal.amortise ? ["loss", "recovered"] : ["loss"];
  let hasCommonUnit = true;
  const passes: Pass[] = [];
  const means: (CappedPart & { side: Side })[] = [];
  for (const [s, side] of sides.entries()) {
    const amounts = rows.amounts(side);
    const most = largestSum(amounts, rows.outcomes);
    const settled = rows.names.length < obligors.length ? settledAmount(side, obligors, sharesOf(obligors)) : 0;
    const capped: TrancheEnd[] = [];
    deal.tranches.forEach((tranche, k) => {
      const ends = trancheEnds(side, tranche, s * deal.tranches.length + k, settled);
      const near = Math.min(ends[0].strike, ends[1].strike);
      if (near >= most * SHORT_OF_ROUNDING) return;
      // Mean less capped mean would lose a thin top tranche's digits.
      const meanServes = near <= tranche.detach - tranche.attach;
      for (const end of ends) {
        if (end.strike >= most && meanServes) means.push({ ...end, side });
        else if (end.strike > 0) capped.push(end);
      }
    });
    for (const [copula, parts] of byCopula(model, capped)) {
      const strikes = parts.map(({ strike }) => strike);
      const { lattice, couldBeExact } = latticeFor(amounts, rows.outcomes, strikes, choice);
      hasCommonUnit &&= couldBeExact;
      passes.push({ side, parts, lattice, copula, form: factorFormOf(copula, rows.owners) });
    }
  }
  return { obligors, rows, outputs: sides.length * deal.tranches.length, passes, means, hasCommonUnit };
}

/** How often each row is among the defaults by `time`. */
export function rowChances({ names, cumulative }: Rows, time: number): number[] {
  return names.flatMap(({ hazard }) =>
    cumulative.map((part, level) => (part - (cumulative[level - 1] ?? 0)) * defaultProbability(hazard, time)),
  );
}
