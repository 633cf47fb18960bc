import { accumulatedRate } from "../../../market/curve";
import type { Outcomes } from "../../../pricing/outcomes";
import { splitPayments } from "../../../pricing/quadrature/rank-profile";
import type { Batch } from "../../../simulation/batch";
import type { Events } from "../../../simulation/events";
import type { LatentNames } from "../../../simulation/latent-names";
import { TimeValues } from "../../../simulation/time-values";
import type { RiskDates } from "./dates";
import { OwnDefault } from "./own-default";
import type { RiskPlan } from "./plan";
import type { SlicedTotal } from "./sliced-total";
import type { Tallies } from "./tallies";

/** How often each date before maturity is looked at: by its weight in the value and in the flows. */
function chancesOf({ times, paid, written, flows }: RiskDates, names: number): number[] {
  const shares = (sizeAt: (date: number) => number): number[] => {
    const sizes = times.map((_, date) => (date > 0 && date < times.length - 1 ? Math.abs(sizeAt(date)) + 1e-12 : 0));
    const total = sizes.reduce((sum, size) => sum + size);
    return sizes.map((size) => size / total);
  };
  const inFlows = shares((date) => flows.slice(date * names, (date + 1) * names).reduce((sum, flow) => sum + flow));
  return shares((date) => Math.abs(paid[date]) + Math.abs(written[date])).map(
    (share, date) => (share + inFlows[date]) / 2,
  );
}

/**
 * Every name's slopes, from one set of paths. At a date, a slope is what the name's default would add, given the other
 * names', times the slope of its own chance. Each path looks at maturity and at one earlier date.
 */
export class PathGradients {
  private readonly own: OwnDefault;
  private readonly values: TimeValues;
  private readonly chances: readonly number[];
  /** By date and row: the threshold, and its derivative by the name's accumulated hazard. */
  private readonly thresholds: Float64Array;
  private readonly gains: Float64Array;
  private readonly paysUnequally: boolean;
  /** For each total, what every name has added by a date, and then their sum. */
  private readonly added: Float64Array[];

  constructor(
    private readonly plan: RiskPlan,
    private readonly names: LatentNames,
    private readonly rows: Outcomes,
    private readonly totals: readonly SlicedTotal[],
    private readonly events: Events,
  ) {
    const { dates, resolved } = plan;
    this.own = new OwnDefault(names, plan.loaded);
    this.values = new TimeValues(resolved.schedule, resolved.forwards);
    this.chances = chancesOf(dates, names.count);
    [this.thresholds, this.gains] = [0, 1].map(() => new Float64Array(dates.times.length * rows.owners.length));
    let place = 0;
    for (const time of dates.times.slice(1)) {
      rows.names.forEach(({ hazard }, name) => {
        const total = accumulatedRate(hazard, time);
        for (const share of rows.cumulative) {
          const own = share > 1 - 1e-12 ? total : -Math.log1p(share * Math.expm1(-total));
          this.thresholds[rows.owners.length + place] = this.own.threshold(name, own);
          this.gains[rows.owners.length + place++] = this.own.gain(name, own) * share * Math.exp(own - total);
        }
      });
    }
    this.paysUnequally = totals.some(({ payments }) => splitPayments([...payments]).excesses);
    this.added = totals.map(() => new Float64Array(names.count + 1));
  }

  add(batch: Batch, tallies: Tallies): void {
    const { chances } = this;
    const last = chances.length - 1;
    for (let path = 0; path < batch.size; path++) {
      let date = 1;
      for (let left = batch.spareUniform(path); date < last - 1 && (left -= chances[date]) > 0;) date++;
      this.addDate(batch, path, date, batch.weights[path] / chances[date], tallies);
      this.addDate(batch, path, last, batch.weights[path], tallies);
      if (!this.paysUnequally) continue;
      this.addOvertaking(batch, path, this.totals[0].low, 1, tallies);
      this.addOvertaking(batch, path, this.totals[0].high, -1, tallies);
    }
  }

  private addUpTo(path: number, time: number): void {
    const { times, rows, ends } = this.events;
    const { count } = this.names;
    for (let t = 0; t < this.totals.length; t++) {
      const added = this.added[t].fill(0);
      const { steps } = this.totals[t];
      for (let event = path > 0 ? ends[path - 1] : 0; event < ends[path] && times[event] <= time; event++) {
        added[(rows[event] / this.rows.levels) | 0] += steps[rows[event]];
        added[count] += steps[rows[event]];
      }
    }
  }

  private addDate(batch: Batch, path: number, date: number, weight: number, tallies: Tallies): void {
    const { own, totals, added, thresholds, gains } = this;
    const { dates, loaded } = this.plan;
    const { count, form } = this.names;
    const levels = this.rows.levels;
    const paid = dates.paid[date];
    const written = dates.written[date];
    const isLast = date === dates.times.length - 1;
    this.addUpTo(path, dates.times[date]);
    for (let name = 0, row = 0; name < count; name++) {
      for (let level = 0; level < levels; level++, row++) {
        const isDefault = level === levels - 1;
        let byPayment = 0;
        let value = 0;
        let byAmount = 0;
        for (let t = 0; t < totals.length; t++) {
          const total = totals[t];
          const after = added[t][count] - added[t][name] + total.amounts[row];
          const before = after - total.steps[row];
          const worth = total.payments[row] * paid + written;
          const rise = total.writtenDown(after) - total.writtenDown(before);
          value += rise * worth;
          byPayment += rise * total.paymentByRecovery[name];
          byAmount += total.byRecovery[name] * worth * (total.slope(after) - (isDefault ? 0 : total.slope(before)));
        }
        if (value === 0 && byPayment === 0 && byAmount === 0 && !(isLast && isDefault)) continue;
        own.moveTo(batch, path, name, thresholds[date * count * levels + row]);
        const byHazard = weight * own.density * gains[date * count * levels + row];
        if (isLast && isDefault) tallies.checks[name] += byHazard;
        tallies.hazards[date * count + name] += byHazard * value;
        tallies.recoveries[name] += byHazard * byPayment * dates.flows[date * count + name];
        if (byAmount !== 0) tallies.recoveries[name] += weight * byAmount * form.noise.cdf(own.argument);
        if (loaded[name]) tallies.loadings[name] += weight * value * own.byLoading(batch, path, name);
      }
    }
  }

  /**
   * A name that defaults before the `rank`th of the others pushes that one into the layer, or out of it. The dates
   * count that at the name's own payment, so the difference is added here, shared between the dates on either side.
   */
  private addOvertaking(batch: Batch, path: number, rank: number, sign: number, tallies: Tallies): void {
    const { own, values } = this;
    const { times, rows, ends } = this.events;
    const { dates, loaded } = this.plan;
    const { count } = this.names;
    const { payments, coefficient } = this.totals[0];
    const start = path > 0 ? ends[path - 1] : 0;
    if (rank === 0 || start + rank > ends[path]) return;
    const isAhead = this.added[0].fill(0);
    for (let event = start; event < start + rank; event++) isAhead[rows[event]] = 1;
    for (let ahead = 0, event = start + rank - 1; ahead < 2 && event < ends[path]; ahead++, event++) {
      const time = times[event];
      let date = 1;
      while (dates.times[date] < time) date++;
      const share = (time - dates.times[date - 1]) / (dates.times[date] - dates.times[date - 1]);
      values.moveTo(time);
      const worth = sign * coefficient * batch.weights[path] * values.discount;
      for (let name = 0; name < count; name++) {
        const value = worth * (payments[rows[event]] - payments[name]);
        if (isAhead[name] !== ahead || value === 0) continue;
        const hazard = accumulatedRate(this.rows.names[name].hazard, time);
        own.moveTo(batch, path, name, own.threshold(name, hazard));
        const byHazard = value * own.density * own.gain(name, hazard);
        tallies.overtaking[date * count + name] += share * byHazard;
        tallies.overtaking[(date - 1) * count + name] += (1 - share) * byHazard;
        if (loaded[name]) tallies.loadings[name] += value * own.byLoading(batch, path, name);
      }
    }
  }
}
