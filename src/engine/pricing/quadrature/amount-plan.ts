import type { Copula } from "../../copulas/copula";
import type { FactorForm } from "../../copulas/factor-form";
import { type Lattice, evenLattice, exactLattice } from "../../loss/lattice";
import type { CappedPart } from "../../loss/strikes";
import type { Obligor } from "../../market/obligor";
import type { ResolvedUnderlying } from "../../market/underlying";
import { type SliceEnd, type Total, settledAmount, sliceEnds } from "../../products/payoff";
import { factorFormOf } from "../live-names";
import { type Model, copulaAt, groupByCopula } from "../model";
import { type Outcomes, SHORT_OF_ROUNDING, largestSum, outcomesOf, rowAmounts } from "../outcomes";

/** States × rows up to which an exact lattice is used: under a second for one factor. */
const MOST_EXACT_WORK = 3e6;
const MOST_EXACT_STATES = 40_000;
/** States × rows up to which no other lattice is worth a try. */
const QUICK_WORK = 1e5;
/** A split lattice starts with this many states to a name's mean amount, or to the lowest strike if that is less. */
const STATES_PER_AMOUNT = 24;
const FIRST_STATES = 4_000;

/** One distribution to compute at every date, and what it pays. */
export interface LatticePass {
  /** Its place among the payoff's totals. */
  readonly total: number;
  readonly copula: Copula;
  readonly form: FactorForm;
  readonly lattice: Lattice;
  readonly parts: readonly CappedPart[];
}

/** How to get what each total writes down of each contract. The outputs run through the contracts, total by total. */
export interface AmountPlan {
  readonly totals: readonly Total<number | undefined>[];
  readonly obligors: readonly Obligor[];
  readonly rows: Outcomes;
  readonly outputs: number;
  readonly passes: readonly LatticePass[];
  /** Whether every pass could have an exact lattice. */
  readonly hasCommonUnit: boolean;
  /** Ends that no sum can reach. Each is its coefficient × the total's mean, which needs no copula. */
  readonly means: readonly (CappedPart & { readonly total: number })[];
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

export function planAmounts(
  totals: AmountPlan["totals"],
  resolved: ResolvedUnderlying,
  model: Model,
  choice: LatticeChoice,
): AmountPlan {
  const { obligors } = resolved;
  const rows = outcomesOf(resolved);
  const contracts = totals[0].slices.length;
  let hasCommonUnit = true;
  const passes: LatticePass[] = [];
  const means: (CappedPart & { total: number })[] = [];
  for (let total = 0; total < totals.length; total++) {
    const amounts = rowAmounts(rows, totals[total]);
    const most = largestSum(amounts, rows.levels);
    const settled = settledAmount(totals[total], obligors);
    const capped: (CappedPart & SliceEnd)[] = [];
    totals[total].slices.forEach((slice, k) => {
      const ends = sliceEnds(slice, settled);
      if (ends[0].strike >= most * SHORT_OF_ROUNDING) return;
      // Mean less capped mean would lose a thin top slice's digits.
      const meanServes = ends[0].strike <= slice.width;
      const output = total * contracts + k;
      for (const { strike, coefficient, point } of ends) {
        if (strike >= most && meanServes) means.push({ output, strike, coefficient, total });
        else if (strike > 0) capped.push({ output, strike, coefficient, point });
      }
    });
    for (const [copula, parts] of groupByCopula(capped, ({ point }) => copulaAt(model, point))) {
      const strikes = parts.map(({ strike }) => strike);
      const { lattice, couldBeExact } = latticeFor(amounts, rows.levels, strikes, choice);
      hasCommonUnit &&= couldBeExact;
      passes.push({ total, parts, lattice: model.kind === "skew" ? { ...lattice, isAlone: true } : lattice, copula, form: factorFormOf(copula, rows.owners) });
    }
  }
  return { totals, obligors, rows, outputs: totals.length * contracts, passes, means, hasCommonUnit };
}
