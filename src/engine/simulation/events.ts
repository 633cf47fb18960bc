import type { Curve } from "../market/curve";
import type { Batch } from "./batch";

/** Up to this many events are sorted by insertion alone. */
const FEW = 12;

/** When the accumulated rate reaches `total`. */
function timeOf({ knots, rates }: Curve, total: number): number {
  let start = 0;
  let piece = 0;
  for (; piece < knots.length; piece++) {
    const added = rates[piece] * (knots[piece] - start);
    if (added > total) break;
    total -= added;
    start = knots[piece];
  }
  return rates[piece] > 0 ? start + total / rates[piece] : start;
}

/**
 * What happens on one path, in order. A name has a row for each level of recovery, the last being its default. It
 * reaches an earlier row when its uniform is that row's `cumulative` share of its probability of default by then.
 */
export class Events {
  count = 0;
  times: Float64Array;
  rows: Int32Array;
  private spareTimes: Float64Array;
  private spareRows: Int32Array;
  private readonly starts: Int32Array;

  constructor(
    private readonly hazards: readonly Curve[],
    private readonly cumulative: readonly number[],
    private readonly horizon: number,
  ) {
    const most = hazards.length * cumulative.length;
    [this.times, this.spareTimes] = [new Float64Array(most), new Float64Array(most)];
    [this.rows, this.spareRows] = [new Int32Array(most), new Int32Array(most)];
    this.starts = new Int32Array(most + 2);
  }

  read(batch: Batch, path: number): void {
    const { times, rows, cumulative, hazards, horizon } = this;
    const levels = cumulative.length;
    let count = 0;
    for (let next = path > 0 ? batch.ends[path - 1] : 0, end = batch.ends[path]; next < end; next++) {
      const name = batch.defaults[next];
      const total = batch.hazardAtDefault(path, name);
      const time = timeOf(hazards[name], total);
      times[count] = time < horizon ? time : horizon;
      rows[count++] = (name + 1) * levels - 1;
      for (let level = levels - 2; level >= 0; level--) {
        const probability = -Math.expm1(-total) / cumulative[level];
        if (!(probability < batch.names.model.probabilities[name])) break;
        times[count] = Math.min(timeOf(hazards[name], -Math.log1p(-probability)), horizon);
        rows[count++] = name * levels + level;
      }
    }
    this.count = count;
    if (count > FEW) this.sortRoughly();
    if (count > 1) this.sortByInsertion();
  }

  /** Into as many equal spans of time as there are events, which leaves insertion little to do. */
  private sortRoughly(): void {
    const { count, times, rows, spareTimes, spareRows, starts } = this;
    const perYear = count / this.horizon;
    starts.fill(0, 0, count + 2);
    for (let j = 0; j < count; j++) starts[((times[j] * perYear) | 0) + 1]++;
    for (let span = 1; span <= count; span++) starts[span] += starts[span - 1];
    for (let j = 0; j < count; j++) {
      const place = starts[(times[j] * perYear) | 0]++;
      spareTimes[place] = times[j];
      spareRows[place] = rows[j];
    }
    this.times = spareTimes;
    this.rows = spareRows;
    this.spareTimes = times;
    this.spareRows = rows;
  }

  private sortByInsertion(): void {
    const { count, times, rows } = this;
    for (let j = 1; j < count; j++) {
      const time = times[j];
      const row = rows[j];
      let place = j;
      for (; place > 0 && times[place - 1] > time; place--) {
        times[place] = times[place - 1];
        rows[place] = rows[place - 1];
      }
      times[place] = time;
      rows[place] = row;
    }
  }
}
