import type { Batch } from "../../simulation/batch";
import type { Events } from "../../simulation/events";
import type { PathPayoff } from "../../simulation/paths";
import type { TimeValues } from "../../simulation/time-values";
import type { PathTotal, Repayments } from "./slices";

/** What is summed for each band, and then for each contract. */
export const [PROTECTION, FORGONE, TRIGGERED, LEG_SUMS] = [0, 1, 2, 3];

/** A total's range, cut at the ends of all its slices. */
interface Bands {
  readonly total: PathTotal;
  readonly steps: Float64Array;
  readonly payments: Float64Array;
  /** From 0 to infinity. */
  readonly edges: Float64Array;
  /** Past this, the total changes nothing any more. */
  readonly top: number;
  /** Where its sums start. */
  readonly first: number;
}

/** Sums of equal steps miss a round edge by rounding. */
const ROUNDING = 1e-13;

/** The legs of all contracts on each path. A default touches only the bands that it crosses, however many there are. */
export class PathLegs implements PathPayoff {
  readonly size: number;
  private readonly bands: Bands[] = [];

  constructor(
    totals: readonly PathTotal[],
    private readonly events: Events,
    private readonly values: TimeValues,
  ) {
    let first = 0;
    for (const total of totals.filter(({ slices }) => slices.length > 0)) {
      const ends = total.slices.flatMap(({ low, high }) => [low, high]);
      const edges = Float64Array.from(new Set([0, ...ends, Infinity])).sort();
      const steps = Float64Array.from(total.steps);
      const payments = total.payments ? Float64Array.from(total.payments) : new Float64Array(steps.length);
      const top = steps.some((step) => step < 0) ? Infinity : edges.at(-2)!;
      this.bands.push({ total, steps, payments, edges, top, first });
      first += LEG_SUMS * edges.length;
    }
    this.size = first;
  }

  add(batch: Batch, sums: Float64Array): void {
    const { bands, events } = this;
    events.read(batch);
    for (const own of bands) {
      if (own.total.repayments) this.walkWithRepayments(own, own.total.repayments, batch, sums);
      else this.walk(own, batch, sums);
    }
  }

  /** One replicate's sums by band as its sums by contract. The number of paths stays last. */
  byContract(sums: Float64Array, contracts: number): Float64Array {
    const found = new Float64Array(LEG_SUMS * contracts + 1);
    for (const { total, edges, first } of this.bands) {
      for (const { contract, low, high, coefficient } of total.slices) {
        for (let band = edges.indexOf(low); edges[band] < high; band++) {
          for (const leg of total.payments ? [PROTECTION, FORGONE, TRIGGERED] : [FORGONE]) {
            found[LEG_SUMS * contract + leg] += coefficient * sums[first + LEG_SUMS * band + leg];
          }
        }
      }
    }
    found[LEG_SUMS * contracts] = sums[this.size];
    return found;
  }

  /** Defaults and repayments in the order of time. Every row of such a total pays alike. */
  private walkWithRepayments(
    { steps, payments, edges, first }: Bands,
    repayments: Repayments,
    { size, weights }: Batch,
    sums: Float64Array,
  ): void {
    const { values } = this;
    const { ends, times, rows } = this.events;
    const due = new Float64Array(repayments.times.length);
    for (let path = 0, start = 0; path < size; start = ends[path++]) {
      due.set(repayments.amounts);
      for (let event = start, next = 0, level = 0; event < ends[path] || next < due.length;) {
        const isDefault = event < ends[path] && !(repayments.times[next] < times[event]);
        const row = rows[event];
        if (isDefault && repayments.places[row] >= 0) due[repayments.places[row]] -= repayments.shares[row];
        values.moveTo(isDefault ? times[event++] : repayments.times[next]);
        const target = level + (isDefault ? steps[row] : due[next++]);
        for (let band = 0, at = first; band < edges.length - 1; band++, at += LEG_SUMS) {
          const moved =
            weights[path] *
            (Math.min(Math.max(target, edges[band]), edges[band + 1]) -
              Math.min(Math.max(level, edges[band]), edges[band + 1]));
          sums[at + PROTECTION] += moved * payments[0] * values.discount;
          sums[at + FORGONE] += moved * values.forgone;
          sums[at + TRIGGERED] += moved;
        }
        level = target;
      }
    }
  }

  private walk({ steps, payments, edges, top, first }: Bands, { size, weights }: Batch, sums: Float64Array): void {
    const { values } = this;
    const { ends, times, rows } = this.events;
    for (let path = 0, start = 0; path < size; start = ends[path++]) {
      for (let event = start, band = 0, level = 0; event < ends[path] && level < top; event++) {
        const row = rows[event];
        const target = level + steps[row];
        values.moveTo(times[event]);
        for (;;) {
          const above = edges[band + 1];
          const reached = target > above ? above : band > 0 && target < edges[band] ? edges[band] : target;
          if (Math.abs(reached - level) > ROUNDING) {
            const moved = weights[path] * (reached - level);
            const at = first + LEG_SUMS * band;
            sums[at + PROTECTION] += moved * payments[row] * values.discount;
            sums[at + FORGONE] += moved * values.forgone;
            sums[at + TRIGGERED] += moved;
          }
          level = reached;
          if (reached === target) break;
          band += target > reached ? 1 : -1;
        }
      }
    }
  }
}
