import type { Batch } from "../simulation/batch";
import type { Events } from "../simulation/events";
import type { Payoff } from "../simulation/paths";
import type { TimeValues } from "../simulation/time-values";
import type { Total } from "./slices";

/** What is summed for each band, and then for each contract. */
export const [PROTECTION, FORGONE, TAKEN, LEG_SUMS] = [0, 1, 2, 3];

/** A total's range, cut at the ends of all its slices. */
interface Bands {
  readonly total: Total;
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
export class PathLegs implements Payoff {
  readonly size: number;
  private readonly bands: Bands[] = [];

  constructor(
    totals: readonly Total[],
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
    for (const own of bands) this.walk(own, batch, sums);
  }

  /** One replicate's sums by band as its sums by contract. The number of paths stays last. */
  byContract(sums: Float64Array, contracts: number): Float64Array {
    const found = new Float64Array(LEG_SUMS * contracts + 1);
    for (const { total, edges, first } of this.bands) {
      for (const { contract, low, high, coefficient } of total.slices) {
        for (let band = edges.indexOf(low); edges[band] < high; band++) {
          for (const leg of total.payments ? [PROTECTION, FORGONE, TAKEN] : [FORGONE]) {
            found[LEG_SUMS * contract + leg] += coefficient * sums[first + LEG_SUMS * band + leg];
          }
        }
      }
    }
    found[LEG_SUMS * contracts] = sums[this.size];
    return found;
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
            sums[at + TAKEN] += moved;
          }
          level = reached;
          if (reached === target) break;
          band += target > reached ? 1 : -1;
        }
      }
    }
  }
}
