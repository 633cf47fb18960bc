// Loans end on thousands of dates, and at each a tranche's write-down has a kink or a jump. As a function of its total's
// mean, which is known exactly at any time, it is smooth. So it is sampled at a few times and interpolated in that mean.
import { zeros } from "../../loss/integrand";
import type { Obligor } from "../../market/obligor";
import type { Schedule } from "../../market/schedule";
import type { ResolvedUnderlying } from "../../market/underlying";
import { TimeValues } from "../../simulation/time-values";
import type { Steps } from "../../steps";

/** The two sides of a loan's end lie this far from it. */
const SIDE = 1e-10;
const EVEN_PIECES = 48;
/** A piece shorter than this part of the horizon is taken to be straight. */
const SHORT_PIECE = 1 / 400;
const GAUSS = 1 / Math.sqrt(3);

/** What each time's write-down is worth to the legs of one schedule. */
export interface LegWeightsAt {
  readonly discounted: Float64Array;
  readonly forgone: Float64Array;
  readonly risen: Float64Array;
}

/** Ascending times from 0 that hold both sides of every end and coupon date, with weights for each schedule. */
export interface RunOffGrid {
  readonly times: readonly number[];
  readonly weights: readonly LegWeightsAt[];
}

function breaksOf(obligors: readonly Obligor[], schedules: readonly Schedule[]): number[] {
  const horizon = Math.max(...schedules.map(({ maturity }) => maturity));
  const breaks = new Set([0, ...schedules.flatMap(({ periods }) => periods.map(({ end }) => end))]);
  for (const { hazard, defaulted } of obligors) if (!defaulted) for (const knot of hazard.knots) breaks.add(knot);
  // Write-downs start as a power of time.
  for (let piece = 1; piece < EVEN_PIECES; piece++) breaks.add(horizon * (piece / EVEN_PIECES) ** 2);
  const sorted = [...breaks].filter((time) => time <= horizon).sort((a, b) => a - b);
  return sorted.filter((time, j) => j === sorted.length - 1 || sorted[j + 1] - time > 10 * SIDE);
}

export function runOffGrid({ obligors, forwards }: ResolvedUnderlying, schedules: readonly Schedule[]): RunOffGrid {
  const breaks = breaksOf(obligors, schedules);
  const times = [0];
  const pieces = breaks.slice(1).map((end, j) => {
    const [start, first] = [breaks[j], times.length];
    times.push(
      start + 11 * SIDE,
      ...(end - start > SHORT_PIECE * breaks.at(-1)! ? [(start + end) / 2] : []),
      end - 11 * SIDE,
    );
    return { start, end, first, last: times.length - 1 };
  });
  const weights = schedules.map((schedule): LegWeightsAt => {
    const [discounted, forgone, risen] = [0, 1, 2].map(() => new Float64Array(times.length));
    const values = new TimeValues(schedule, forwards);
    /** A rise of Σ share × the write-down at each point, at this time. */
    const add = (time: number, shares: readonly (readonly [point: number, share: number])[]): void => {
      values.moveTo(time);
      for (const [point, share] of shares) {
        discounted[point] += share * values.discount;
        forgone[point] += share * values.forgone;
        risen[point] += share;
      }
    };
    for (const { start, end, first, last } of pieces.filter((piece) => piece.start < schedule.maturity - 11 * SIDE)) {
      // A loan that ends on a coupon date has earned that coupon.
      add(times[first], [
        [first - 1, -1],
        [first, 1],
      ]);
      for (const x of [-GAUSS, GAUSS]) {
        const bend = last - first > 1 ? x : 0;
        add((start + end + x * (end - start)) / 2, [
          [first, bend - 0.5],
          [first + 1, -2 * bend],
          [last, bend + 0.5],
        ]);
      }
    }
    return { discounted, forgone, risen };
  });
  return { times, weights };
}

/** The grid's times at which one total's mean differs, with the weights of all the times that share each. */
export class Stations {
  readonly times: number[] = [];
  readonly means: number[] = [];
  readonly weights: { readonly [Leg in keyof LegWeightsAt]: number[] }[];

  private constructor(schedules: number) {
    this.weights = Array.from({ length: schedules }, () => ({ discounted: [], forgone: [], risen: [] }));
  }

  static *of({ times, weights }: RunOffGrid, meanAt: (time: number) => number): Steps<Stations> {
    const stations = new Stations(weights.length);
    for (const [point, time] of times.entries()) {
      const mean = meanAt(time);
      // Both sides of a date at which nothing jumps are one station.
      const isNew = !(mean <= stations.means.at(-1)! + 1e-8 * Math.max(mean, 0.1));
      if (isNew) {
        stations.times.push(time);
        stations.means.push(mean);
      }
      const at = stations.means.length - 1;
      weights.forEach((own, s) => {
        for (const leg of ["discounted", "forgone", "risen"] as const)
          stations.weights[s][leg][at] = (stations.weights[s][leg][at] ?? 0) + own[leg][point];
      });
      if (point % 32 === 0) yield;
    }
    return stations;
  }

  get last(): number {
    return this.means.length - 1;
  }

  nearest(time: number): number {
    return this.times.reduce(
      (best, own, at) => (Math.abs(own - time) < Math.abs(this.times[best] - time) ? at : best),
      0,
    );
  }

  /** The station between two whose mean is nearest to halfway. One of the two, if they are neighbours. */
  between(from: number, to: number): number {
    const { means } = this;
    const half = (means[from] + means[to]) / 2;
    let best = Math.min(from + 1, to);
    while (best + 1 < to && Math.abs(means[best + 1] - half) < Math.abs(means[best] - half)) best++;
    return best;
  }

  /** Lagrange's weights of these stations, which differ, at another. */
  shares(known: readonly number[], at: number): number[] {
    const { means } = this;
    return known.map((own) =>
      known.reduce(
        (share, other) => (other === own ? share : (share * (means[at] - means[other])) / (means[own] - means[other])),
        1,
      ),
    );
  }

  /** Five stations from one to another, halving the mean twice. Some repeat where there are few. */
  cell(from: number, to: number): number[] {
    const middle = this.between(from, to);
    return [from, this.between(from, middle), middle, this.between(middle, to), to];
  }

  /** The weights of a cell's stations after its first, moved onto its five by a parabola through each half. */
  gathered(cell: readonly number[], weights: readonly number[]): number[] {
    const gathered = zeros(cell.length);
    for (const half of [cell.slice(0, 3), cell.slice(2)]) {
      const known = [...new Set(half)];
      for (let at = half[0] + 1; at <= half[2]; at++)
        this.shares(known, at).forEach((share, j) => (gathered[cell.indexOf(known[j])] += share * weights[at]));
    }
    return gathered;
  }

  /** The cells between the stations at which a schedule ends, each halved this many times. */
  firstCells(halvings: number): number[][] {
    const ends = [
      ...new Set([
        0,
        this.last,
        ...this.weights.map(({ risen }) =>
          Math.max(
            risen.findLastIndex((weight) => weight > 0.5),
            0,
          ),
        ),
      ]),
    ].sort((a, b) => a - b);
    let cells = ends.slice(1).map((to, j) => this.cell(ends[j], to));
    for (let done = 0; done < halvings && cells.length < 2 ** halvings; done++)
      cells = cells.flatMap((cell) => this.halves(cell));
    return cells;
  }

  halves(cell: readonly number[]): number[][] {
    return cell[4] - cell[0] < new Set(cell).size
      ? [[...cell]]
      : [this.cell(cell[0], cell[2]), this.cell(cell[2], cell[4])];
  }
}
