import type { Law } from "../../../copulas/latent-form";
import { CubicTable } from "../../../math/cubic-table";
import type { Batch } from "../../../simulation/batch";
import { type LatentNames, thresholdOf } from "../../../simulation/latent-names";

/** A threshold is infinite where no hazard has accumulated. */
const LEAST_HAZARD = 1e-16;
const STEP = 1e-4;
/** A name of a matrix, or on several factors, is given this much noise of its own, if it has less: too few paths would see it. */
const LEAST_NOISE = 0.1;

/** The threshold as a function of the logarithm of the accumulated hazard, and its slope. */
function tablesOf(margin: Law, highest: number): { threshold: CubicTable; slope: CubicTable } {
  const at = (logHazard: number): number => thresholdOf(margin, -Math.expm1(-Math.exp(logHazard)));
  const [start, end] = [Math.log(highest) - 10, Math.log(highest)];
  return {
    threshold: new CubicTable(at, start, end),
    slope: new CubicTable((x) => (at(x + STEP) - at(x - STEP)) / (2 * STEP), start, end),
  };
}

/**
 * A name's chance of default on one path, given all but its own noise. Unlike the default itself, that is smooth in
 * the name's hazard and loading (Chen and Glasserman, 2008).
 */
export class OwnDefault {
  /** As of the last `moveTo`: the noise below which the name defaults, and ∂chance/∂threshold. */
  argument = 0.5;
  density = 0.5;
  private readonly tables: ReturnType<typeof tablesOf>[];
  /** What each name's centre and scale are multiplied by. Its margin stays as it is. */
  private readonly shrinks: Float64Array;
  private readonly stretches: Float64Array;

  constructor(
    private readonly names: LatentNames,
    loaded: readonly boolean[],
  ) {
    const { margins, scales } = names.form;
    const highest = -Math.log1p(-Math.min(Math.max(...names.model.probabilities, 1e-12), 0.999));
    const tables = new Map([...new Set(margins)].map((margin) => [margin, tablesOf(margin, highest)]));
    this.tables = margins.map((margin) => tables.get(margin)!);
    const noises = scales.map((scale, i) =>
      names.model.copula.loadings && !loaded[i] ? Math.max(scale, LEAST_NOISE) : scale,
    );
    this.shrinks = noises.map((noise, i) =>
      noise > scales[i] ? Math.sqrt((1 - noise ** 2) / (1 - scales[i] ** 2)) : 1,
    );
    this.stretches = noises.map((noise, i) => noise / scales[i]);
  }

  threshold(name: number, hazard: number): number {
    return this.tables[name].threshold.at(Math.log(Math.max(hazard, LEAST_HAZARD)));
  }

  /** ∂threshold/∂hazard. */
  gain(name: number, hazard: number): number {
    const total = Math.max(hazard, LEAST_HAZARD);
    return this.tables[name].slope.at(Math.log(total)) / total;
  }

  moveTo({ centres, scales }: Batch, path: number, name: number, threshold: number): void {
    const place = path * this.names.width + name;
    const perUnit = 1 / (scales[place] * this.stretches[name]);
    this.argument = (threshold - centres[place] * this.shrinks[name]) * perUnit;
    this.density = this.names.form.noise.density(this.argument) * perUnit;
  }

  /** ∂chance/∂loading where it was last moved to, for a name on one normal factor. */
  byLoading({ scores, scales }: Batch, path: number, name: number): number {
    const { form, width } = this.names;
    const noise = form.scales[name];
    const factor = scores[path * this.names.scores + form.ownScores];
    const density = this.density * scales[path * width + name];
    return (density * ((this.argument * form.loadings[0][name]) / noise - factor)) / noise;
  }
}
