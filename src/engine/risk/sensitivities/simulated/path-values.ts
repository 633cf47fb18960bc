import { Discounting } from "../../../pricing/quadrature/time-rule";
import type { Batch } from "../../../simulation/batch";
import type { Events } from "../../../simulation/events";
import { TimeValues } from "../../../simulation/time-values";
import { type LegWeights, legWeights } from "../position";
import type { RiskPlan } from "./plan";
import type { SlicedTotal } from "./sliced-total";
import type { Tallies } from "./tallies";

/** What a path's own events give: the write-down between dates, and what each name's default today would change. */
export class PathValues {
  private readonly values: TimeValues;
  private readonly weights: LegWeights;
  /** For each event of a path: the value of a unit of protection, and the other value of a unit written down. */
  private readonly discounts: Float64Array;
  private readonly others: Float64Array;
  private readonly hasDefaulted: Uint8Array;

  constructor(
    private readonly plan: RiskPlan,
    private readonly totals: readonly SlicedTotal[],
    private readonly events: Events,
    private readonly levels: number,
  ) {
    const { resolved, position, loaded } = plan;
    this.values = new TimeValues(resolved.schedule, resolved.forwards);
    this.weights = legWeights(position, resolved, new Discounting(resolved.schedule, resolved.forwards));
    [this.discounts, this.others] = [0, 1].map(() => new Float64Array(loaded.length * levels));
    this.hasDefaulted = new Uint8Array(loaded.length);
  }

  addWriteDowns({ size, weights }: Batch, { paid, written }: Tallies): void {
    const { times, rows, ends } = this.events;
    const dates = this.plan.dates.times;
    for (const total of this.totals) {
      for (let path = 0, event = 0; path < size; path++) {
        for (let level = 0, date = 0; event < ends[path]; event++) {
          const before = total.writtenDown(level);
          const added = weights[path] * (total.writtenDown((level += total.steps[rows[event]])) - before);
          if (added === 0) continue;
          while (dates[date] < times[event]) date++;
          paid[date] += added * total.payments[rows[event]];
          written[date] += added;
        }
      }
    }
  }

  addJumps({ size, weights }: Batch, { jumps }: Tallies): void {
    const { values, levels, hasDefaulted } = this;
    const { times, rows, ends } = this.events;
    const { premium, principal, atOnce } = this.weights;
    for (let path = 0, start = 0; path < size; start = ends[path++]) {
      hasDefaulted.fill(0);
      for (let event = start; event < ends[path]; event++) {
        values.moveTo(times[event]);
        this.discounts[event - start] = values.discount;
        this.others[event - start] = premium * values.forgone - principal;
        hasDefaulted[(rows[event] / levels) | 0] = 1;
      }
      for (const total of this.totals) {
        const asItIs = this.valueFrom(total, 0, -1, start, ends[path]);
        // Survivors of one size leave the same value.
        for (let name = 0, known = -1, ofSurvivor = 0; name < jumps.length; name++) {
          const amount = total.atOnce[name];
          if (amount !== known && !hasDefaulted[name])
            ofSurvivor = this.valueFrom(total, (known = amount), -1, start, ends[path]);
          const left = hasDefaulted[name] ? this.valueFrom(total, amount, name, start, ends[path]) : ofSurvivor;
          const today = total.writtenDown(amount) * (total.payments[name * levels] + atOnce);
          jumps[name] += weights[path] * (today + left - asItIs);
        }
      }
    }
  }

  /** The value of a path's events, without one name's, if the total starts at `level`. */
  private valueFrom(total: SlicedTotal, level: number, without: number, start: number, end: number): number {
    const { discounts, others, levels } = this;
    const { rows } = this.events;
    const first = without * levels;
    let value = 0;
    for (let event = start, written = total.writtenDown(level); event < end; event++) {
      const row = rows[event];
      if (row >= first && row < first + levels) continue;
      const before = written;
      written = total.writtenDown((level += total.steps[row]));
      value += (written - before) * (total.payments[row] * discounts[event - start] + others[event - start]);
    }
    return value;
  }
}
