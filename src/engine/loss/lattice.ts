/**
 * The states that a sum of the names' amounts can take, and how far each default moves it. A name has `outcomes`
 * rows, each with its own amount.
 */
export interface Lattice {
  readonly outcomes: number;
  readonly units: readonly number[];
  /** For each row, the chance of one unit more, which keeps the mean of an amount that lies between two states. */
  readonly fractions: readonly number[];
  /** The states kept. Whatever moves past the last is only counted. */
  readonly states: number;
  /** The states that there would be if all were kept. */
  readonly span: number;
  /** State k is an amount of k × unit, unless `tally` says otherwise. */
  readonly unit: number;
  /** Where states count the defaults of each distinct amount: the states by ascending amount, and those amounts. */
  readonly tally?: { readonly order: readonly number[]; readonly amounts: readonly number[] };
  /** Whether any fraction is above 0, which makes the distribution approximate. */
  readonly split: boolean;
  /** Whether every default moves up by one state. */
  readonly counts: boolean;
  /** Whether no contract with other strikes has this copula, so that no spare states are worth keeping for one. */
  readonly isAlone?: boolean;
}

/** Amounts this close, relative to the largest, are one amount that was rounded in two ways. */
const ROUNDING = 1e-12;

/** The largest unit, down to `least`, of which every amount is a whole multiple. By Euclid's algorithm. */
export function commonUnit(amounts: readonly number[], least: number): number | undefined {
  const largest = Math.max(...amounts);
  let parts = 1;
  for (let row = 0; row < amounts.length; row++) {
    const amount = amounts[row];
    if (amount === largest) continue;
    const multiple = (amount / largest) * parts;
    // The denominators of the continued fraction of `multiple`.
    let [previous, denominator, rest] = [0, 1, multiple % 1];
    while (Math.abs(multiple * denominator - Math.round(multiple * denominator)) > ROUNDING * parts * denominator) {
      [previous, denominator, rest] = [denominator, Math.floor(1 / rest) * denominator + previous, (1 / rest) % 1];
      if (!(largest / (parts * denominator) >= least)) return undefined;
    }
    parts *= denominator;
  }
  return largest / parts;
}

/** States at the multiples of `unit` up to `cap`. Other amounts are split between their two neighbours. */
export function evenLattice(amounts: readonly number[], outcomes: number, cap: number, unit: number): Lattice {
  const units: number[] = [];
  const fractions: number[] = [];
  const noise = (2 * ROUNDING * Math.max(...amounts)) / unit;
  let span = 1;
  let reach = 0;
  for (let row = 0; row < amounts.length; row++) {
    const whole = Math.floor(amounts[row] / unit + noise);
    const fraction = amounts[row] / unit - whole;
    units.push(whole);
    fractions.push(fraction > noise ? fraction : 0);
    reach = Math.max(reach, fraction > noise ? whole + 1 : whole);
    if ((row + 1) % outcomes > 0) continue;
    span += reach;
    reach = 0;
  }
  const split = fractions.some((fraction) => fraction > 0);
  const states = Math.min(span, Math.floor(cap / unit) + (split ? 2 : 1));
  const counts = outcomes === 1 && !split && units.every((each) => each === 1);
  return { outcomes, units, fractions, states, span, unit, split, counts };
}

/** One digit for each distinct amount, counting its defaults: exact for any amounts, if few are distinct. */
function tallyLattice(amounts: readonly number[], outcomes: number, mostStates: number): Lattice | undefined {
  const counts = new Map<number, number>();
  let span = 1;
  for (const amount of amounts) {
    if (amount === 0) continue;
    const count = counts.get(amount) ?? 0;
    counts.set(amount, count + 1);
    span = Math.round((span / (count + 1)) * (count + 2));
    if (span > mostStates) return undefined;
  }
  const strides = new Map<number, number>();
  let sums = [0];
  for (const [amount, count] of counts) {
    strides.set(amount, sums.length);
    sums = Array.from({ length: count + 1 }, (_, defaults) => sums.map((sum) => sum + defaults * amount)).flat();
  }
  const order = [...sums.keys()].sort((a, b) => sums[a] - sums[b]);
  return {
    outcomes,
    units: amounts.map((amount) => strides.get(amount) ?? 0),
    fractions: amounts.map(() => 0),
    states: span,
    span,
    unit: 0,
    tally: { order, amounts: order.map((state) => sums[state]) },
    split: false,
    counts: false,
  };
}

/** The smallest lattice that holds every sum up to `cap` exactly, if one has at most `mostStates`. */
export function exactLattice(
  amounts: readonly number[],
  outcomes: number,
  cap: number,
  mostStates: number,
): Lattice | undefined {
  if (!amounts.some((amount) => amount > 0)) return evenLattice(amounts, outcomes, 0, 1);
  const reach = Math.min(
    cap,
    amounts.reduce((sum, amount) => sum + amount, 0),
  );
  const unit = commonUnit(amounts, Math.max(reach / mostStates, 1e-6 * Math.max(...amounts)));
  const even = unit === undefined ? undefined : evenLattice(amounts, outcomes, cap, unit);
  if (even && even.states <= amounts.length + 1) return even;
  return tallyLattice(amounts, outcomes, even ? even.states - 1 : mostStates) ?? even;
}

/** The number of defaults among these names, kept up to `most`. */
export function countLattice(names: number, most: number): Lattice {
  return evenLattice(new Array<number>(names).fill(1), 1, most, 1);
}
