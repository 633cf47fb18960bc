import type { Curve } from "../market/curve";
import type { Batch } from "./batch";

/** Up to this many events are sorted by insertion alone. */
const FEW = 12;

/**
 * What happens on each path of a batch, in order. A name has a row for each level of recovery, the last being its
 * default. It reaches an earlier row when its uniform is that row's `cumulative` share of its chance of default by then.
 */
export class Events {
  /** Path after path, and where each path's end. */
  times = new Float64Array(0);
  rows = new Int32Array(0);
  ends = new Int32Array(0);
  /** For each piece of each curve: the accumulated hazard at its end and at its start, its start, and 1 / its rate. */
  private readonly pieces: Float64Array;
  private readonly firstPieces: Int32Array;
  private readonly spareTimes: Float64Array;
  private readonly spareRows: Int32Array;
  private readonly starts: Int32Array;

  constructor(
    hazards: readonly Curve[],
    private readonly cumulative: readonly number[],
    private readonly horizon: number,
  ) {
    const pieces: number[] = [];
    this.firstPieces = Int32Array.from(hazards, ({ knots, rates }) => {
      let total = 0;
      rates.forEach((rate, j) => {
        const start = knots[j - 1] ?? 0;
        const next = j < knots.length ? total + rate * (knots[j] - start) : Infinity;
        pieces.push(next, total, start, rate > 0 ? 1 / rate : 0);
        total = next;
      });
      return pieces.length - 4 * rates.length;
    });
    this.pieces = Float64Array.from(pieces);
    const most = hazards.length * cumulative.length;
    [this.spareTimes, this.spareRows] = [new Float64Array(most), new Int32Array(most)];
    this.starts = new Int32Array(most + 2);
  }

  read(batch: Batch): void {
    const levels = this.cumulative.length;
    if (this.ends.length < batch.capacity) {
      const most = batch.capacity * this.spareRows.length;
      [this.times, this.rows, this.ends] = [
        new Float64Array(most),
        new Int32Array(most),
        new Int32Array(batch.capacity),
      ];
    }
    const { times, rows, ends } = this;
    const { defaults, size } = batch;
    const totals = batch.hazardsAtDefault();
    if (levels > 1) this.readLevels(batch, totals);
    else {
      ends.set(batch.ends);
      for (let j = 0, end = ends[size - 1]; j < end; j++) {
        times[j] = this.timeOf(defaults[j], totals[j]);
        rows[j] = defaults[j];
      }
    }
    for (let path = 0, start = 0; path < size; start = ends[path++]) {
      if (ends[path] - start > FEW) this.sortRoughly(start, ends[path]);
      for (let j = start + 1; j < ends[path]; j++) {
        const time = times[j];
        const row = rows[j];
        let place = j;
        for (; place > start && times[place - 1] > time; place--) {
          times[place] = times[place - 1];
          rows[place] = rows[place - 1];
        }
        times[place] = time;
        rows[place] = row;
      }
    }
  }

  /** When a name's accumulated hazard reaches `total`. */
  private timeOf(name: number, total: number): number {
    const { pieces, horizon } = this;
    let at = this.firstPieces[name];
    while (pieces[at] < total) at += 4;
    return Math.min(pieces[at + 2] + (total - pieces[at + 1]) * pieces[at + 3], horizon);
  }

  private readLevels({ defaults, ends, size, names }: Batch, totals: Float64Array): void {
    const { times, rows, cumulative } = this;
    const levels = cumulative.length;
    for (let path = 0, next = 0, count = 0; path < size; this.ends[path++] = count) {
      for (; next < ends[path]; next++) {
        const name = defaults[next];
        const uniform = -Math.expm1(-totals[next]);
        times[count] = this.timeOf(name, totals[next]);
        rows[count++] = (name + 1) * levels - 1;
        for (let level = levels - 2; level >= 0; level--) {
          const probability = uniform / cumulative[level];
          if (!(probability < names.model.probabilities[name])) break;
          times[count] = this.timeOf(name, -Math.log1p(-probability));
          rows[count++] = name * levels + level;
        }
      }
    }
  }

  /** Into as many equal spans of time as there are events, which leaves insertion little to do. */
  private sortRoughly(start: number, end: number): void {
    const { times, rows, spareTimes, spareRows, starts } = this;
    const count = end - start;
    const perYear = count / this.horizon;
    for (let span = 0; span < count + 2; span++) starts[span] = 0;
    for (let j = 0; j < count; j++) {
      spareTimes[j] = times[start + j];
      spareRows[j] = rows[start + j];
      starts[((spareTimes[j] * perYear) | 0) + 1]++;
    }
    for (let span = 1; span <= count; span++) starts[span] += starts[span - 1];
    for (let j = 0; j < count; j++) {
      const place = start + starts[(spareTimes[j] * perYear) | 0]++;
      times[place] = spareTimes[j];
      rows[place] = spareRows[j];
    }
  }
}
