// The legs of tranches on a pool that runs off. Cells of stations are halved until every spread is accurate.
import { PricingContext } from "../../context";
import { addScaled, zeros } from "../../loss/integrand";
import type { ResolvedUnderlying } from "../../market/underlying";
import { sum } from "../../math/lists";
import type { Total } from "../../products/payoff";
import { type Steps, withoutProgress } from "../../steps";
import { type LegsRequest, type LegsResult, assess, outOfReach } from "../quadrature/legs";
import type { MeshPlan } from "../quadrature/mesh";
import { type Profile, type ProfileSample, nothingYet } from "../quadrature/profile";
import { type LegPart, type Segment, type SegmentLegs, emptyPart } from "../quadrature/segment";
import { discountingOf } from "../quadrature/time-rule";
import { Stations, runOffGrid } from "./run-off-grid";

/** One total of the payoff, with what is written down through it alone. */
export interface RunOffTotal extends Pick<Total<number | undefined>, "payment"> {
  readonly profile: Profile;
  meanAt(time: number): number;
}

const MOST_CELLS = 400;
const TIGHTEST_TOLERANCE = 1e-13;
/** Of the gap between one parabola over a cell and its samples. The two that are used err about an eighth of it. */
const LEFT_OF_GAP = 0.5;

class Sampled {
  private readonly samples = new Map<number, ProfileSample>();

  constructor(
    private readonly total: RunOffTotal,
    readonly stations: Stations,
    private readonly tolerance: number,
  ) {}

  private *sampleAt(station: number): Steps<ProfileSample> {
    const { profile, payment } = this.total;
    const time = this.stations.times[station];
    // What only stops the premium counts for much less in a spread.
    const tolerance = payment === undefined ? 10 * this.tolerance : this.tolerance;
    if (!this.samples.has(station))
      this.samples.set(
        station,
        time === 0
          ? nothingYet(profile.size)
          : yield* withoutProgress(profile.sample({ time, inside: time, jacobian: 1 }, tolerance)),
      );
    return this.samples.get(station)!;
  }

  /** For each contract, how far one parabola over the cell misses its two other stations. */
  private gapsOf(cell: readonly number[], samples: readonly ProfileSample[]): number[] {
    const gaps = zeros(this.total.profile.size);
    const known = [...new Set([cell[0], cell[2], cell[4]])];
    for (const place of cell[4] - cell[0] < new Set(cell).size ? [] : [1, 3]) {
      const missed = [...samples[place].writtenDown];
      this.stations
        .shares(known, cell[place])
        .forEach((share, j) => addScaled(missed, samples[cell.indexOf(known[j])].writtenDown, -share));
      missed.forEach((miss, k) => (gaps[k] = Math.max(gaps[k], Math.abs(miss))));
    }
    return gaps;
  }

  *legsOf(cell: readonly number[]): Steps<SegmentLegs[]> {
    const samples: ProfileSample[] = [];
    for (const station of cell) samples.push(yield* this.sampleAt(station));
    const gaps = this.gapsOf(cell, samples);
    const partOf = (weights: readonly number[], scale: number): LegPart => {
      const part = emptyPart(gaps.length);
      this.stations.gathered(cell, weights).forEach((weight, j) => {
        addScaled(part.value, samples[j].writtenDown, scale * weight);
        addScaled(part.fromFactors, samples[j].errors, Math.abs(scale * weight));
        addScaled(part.fromLattice, samples[j].biases ?? zeros(gaps.length), Math.abs(scale * weight));
      });
      const between = weights.slice(cell[0], cell[4]).filter((_, at) => !cell.includes(cell[0] + at));
      addScaled(part.fromTime, gaps, LEFT_OF_GAP * Math.abs(scale) * sum(between.map(Math.abs)));
      return part;
    };
    const { payment } = this.total;
    return this.stations.weights.map(({ discounted, forgone, risen }) => ({
      protection: partOf(discounted, payment ?? 0),
      forgone: partOf(forgone, 1),
      triggered: partOf(risen, payment === undefined ? 0 : 1).value,
    }));
  }
}

interface Cell extends Pick<Segment, "legs"> {
  readonly total: number;
  readonly stations: readonly number[];
}

export function* integrateRunOff(
  totals: readonly RunOffTotal[],
  outstanding: readonly number[],
  resolved: ResolvedUnderlying,
  request: LegsRequest,
  context: PricingContext,
): Steps<LegsResult> {
  const { schedules, forwards, accuracy, start, sketch } = request;
  const discountings = schedules.map((schedule) => discountingOf(schedule, forwards, context));
  const grid = runOffGrid(resolved, schedules);
  const stations: Stations[] = [];
  for (const { meanAt } of totals) stations.push(yield* Stations.of(grid, meanAt));
  let wanted = stations.flatMap((own, total) =>
    (
      start?.cells?.[total].map((cell) => cell.map((time) => (time === Infinity ? own.last : own.nearest(time)))) ??
      own.firstCells(sketch ? 0 : 1)
    ).map((cell) => ({ total, stations: cell as readonly number[] })),
  );
  let tolerance =
    start?.tolerance ??
    sketch?.tolerance ??
    0.1 * accuracy.absolute * Math.min(3, ...schedules.map(({ maturity }) => maturity));
  let sampled = totals.map((total, j) => new Sampled(total, stations[j], tolerance));
  const losesPrincipal = totals.some(({ payment }) => payment === 0);
  for (let cells: Cell[] = []; ;) {
    for (const cell of wanted) {
      cells.push({ ...cell, legs: yield* sampled[cell.total].legsOf(cell.stations) });
      yield 1 - 0.85 ** cells.length;
    }
    const { legs, worst, latticeExcess } = assess(cells, discountings, outstanding, accuracy, { losesPrincipal });
    if (sketch || !worst || latticeExcess > 1) {
      const timesOf = (own: Stations, total: number): number[][] =>
        cells
          .filter((cell) => cell.total === total)
          .map((cell) => cell.stations.map((at) => (at === own.last ? Infinity : own.times[at])));
      const plan = (): MeshPlan => ({ tolerance, stretches: [], cells: stations.map(timesOf) });
      return { legs, latticeExcess: sketch ? 0 : latticeExcess, mesh: { segments: [], plan } };
    }
    if (cells.length > MOST_CELLS || tolerance < TIGHTEST_TOLERANCE || Number.isNaN(worst.excess))
      throw outOfReach(worst);
    if (worst.fromFactors > sum(worst.bySegment)) {
      tolerance /= Math.min(1e4, 10 * Math.max(1, worst.fromFactors / worst.allowed));
      sampled = totals.map((total, j) => new Sampled(total, stations[j], tolerance));
      [wanted, cells] = [cells, []];
      continue;
    }
    const [{ total, stations: roughest }] = cells.splice(worst.bySegment.indexOf(Math.max(...worst.bySegment)), 1);
    wanted = stations[total].halves(roughest).map((half) => ({ total, stations: half }));
  }
}
