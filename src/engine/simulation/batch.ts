import type { Address } from "../kernels/exports";
import { useLink } from "../kernels/link-table";
import { openWorkspace } from "../kernels/load";
import type { Workspace } from "../kernels/workspace";
import { NORMAL } from "../math/distributions/symmetric";
import type { LatentNames } from "./latent-names";
import { SHARE_PARTS } from "./model";
import type { Sampling } from "./sampling";
import { SOBOL_BITS, sobolDirections } from "./sobol";
import { LEAST_TABULATED, linkOf, normalScoreTable } from "./tables";
import { type TiltLayout, Tilter } from "./tilter";

/** A batch's rows together stay in the processor's nearest caches. */
const NUMBERS_IN_BATCH = 2048;

interface Layout extends TiltLayout {
  readonly directions: Address;
  readonly scrambled: Address;
  readonly scoreTable: Address;
  readonly loadings: Address;
  readonly thresholds: Address;
  readonly scoreUniforms: Address;
  readonly centres: Address;
  readonly scales: Address;
  /** For each default. */
  readonly noiseUniforms: Address;
  readonly noises: Address;
  readonly defaults: Address;
  readonly places: Address;
  readonly ends: Address;
}

/** A few paths at a time, in the kernels' memory. Like all that is there, it does not last past a `yield`. */
export class Batch {
  /** The most paths that one `draw` makes. */
  readonly capacity: number;
  /** How many the last one made. */
  size = 0;
  /** The names that default by the horizon, path after path, and where each path's end. */
  readonly defaults: Int32Array;
  readonly ends: Int32Array;
  /** How much likelier each path is under the copula than it was to be drawn. */
  readonly weights: Float64Array;
  /** A row of `names.scores` for each path. */
  readonly scores: Float64Array;
  /** A row of `names.width` for each path. */
  readonly centres: Float64Array;
  readonly scales: Float64Array;
  /** Where each default is in those rows. */
  private readonly places: Int32Array;
  private readonly uniforms: Float64Array;
  private readonly chances: Float64Array;
  private readonly limits: Float64Array;
  private readonly noiseUniforms: Float64Array;
  private readonly noises: Float64Array;
  private readonly workspace: Workspace;
  private readonly layout: Layout;
  private readonly tilter: Tilter | undefined;
  /** Each path's scores, centres and scales, for a form that adjusts them. */
  private readonly rows: (readonly [Float64Array, Float64Array, Float64Array])[];
  /** The first picks a tilt, then come the common scores, then the names' noises. */
  private readonly dimensions: number;

  constructor(
    readonly names: LatentNames,
    private readonly sampling: Sampling,
  ) {
    const { form, count, width, scores, hasNoise, model } = names;
    const workspace = (this.workspace = openWorkspace());
    const capacity = (this.capacity = 4 * Math.max(4, Math.floor(NUMBERS_IN_BATCH / 4 / (width + scores))));
    this.dimensions = 1 + scores + (hasNoise ? count : 0);
    const filled = (length: number, value: number): Address => {
      const address = workspace.reserve(length);
      workspace.view(address, length).fill(value);
      return address;
    };
    const chances = filled(capacity * width, 0);
    const layout = (this.layout = {
      directions: workspace.store(sampling.sampler === "sobol" ? sobolDirections(this.dimensions) : []),
      scrambled: workspace.reserve((SOBOL_BITS + 1) * (this.dimensions + 1)),
      scoreTable: workspace.store(normalScoreTable()),
      loadings: workspace.store(names.loadings),
      thresholds: workspace.store(names.thresholds),
      amounts: workspace.reserve(2 * names.classes.length * width),
      picks: workspace.reserve(capacity + 1),
      scoreUniforms: filled(capacity * scores + 1, 0.5),
      scores: filled(capacity * scores, 0),
      centres: filled(capacity * width, 0),
      scales: filled(capacity * width, 1),
      uniforms: filled(capacity * width, 1),
      chances,
      limits: names.classes.length > 0 ? filled(capacity * width, 0) : chances,
      noiseUniforms: filled(capacity * width, 0.5),
      noises: workspace.reserve(capacity * width),
      defaults: workspace.reserve((capacity * width) / 2 + 1),
      places: workspace.reserve((capacity * width) / 2 + 1),
      ends: workspace.reserve(capacity / 2),
    });
    const rowsAt = (address: Address): Float64Array => workspace.view(address, capacity * width);
    [this.centres, this.scales] = [rowsAt(layout.centres), rowsAt(layout.scales)];
    [this.uniforms, this.chances, this.limits] = [rowsAt(layout.uniforms), rowsAt(chances), rowsAt(layout.limits)];
    [this.noiseUniforms, this.noises] = [rowsAt(layout.noiseUniforms), rowsAt(layout.noises)];
    this.scores = workspace.view(layout.scores, capacity * scores);
    this.defaults = new Int32Array(workspace.doubles.buffer, layout.defaults, capacity * width);
    this.places = new Int32Array(workspace.doubles.buffer, layout.places, capacity * width);
    this.ends = new Int32Array(workspace.doubles.buffer, layout.ends, capacity);
    this.weights = new Float64Array(capacity).fill(1);
    for (let path = 0; path < capacity; path++) this.scales.set(form.scales, path * width);
    this.rows = Array.from({ length: form.adjust ? capacity : 0 }, (_, path) => [
      this.scores.subarray(path * scores, (path + 1) * scores),
      this.centres.subarray(path * width, path * width + count),
      this.scales.subarray(path * width, path * width + count),
    ]);
    this.tilter = model.tilts.length > 0 ? new Tilter(names, workspace, layout, capacity) : undefined;
    if (hasNoise) useLink(workspace, linkOf(form.noise));
  }

  /** Turns to a stream of points, of which none from `end` on will be drawn. */
  useStream(stream: number, end: number): void {
    const { kernels } = this.workspace;
    kernels.setStream(this.sampling.seed, stream);
    if (this.sampling.sampler !== "sobol") return;
    kernels.scramble(this.layout.directions, SOBOL_BITS, this.dimensions, 32 - Math.clz32(end), this.layout.scrambled);
  }

  /** Makes the paths of `size` points of the stream, from the one at `index`. */
  draw(index: number, size: number): void {
    const { layout, tilter } = this;
    const { kernels } = this.workspace;
    const { form, count, width, scores, hasNoise } = this.names;
    this.size = size;
    kernels.drawUniforms(1, scores, index, size, layout.scoreUniforms, scores);
    this.findScores(layout.scoreUniforms, size * scores, layout.scores);
    kernels.drawUniforms(0, 1, index, size, layout.picks, 1);
    tilter?.moveScores(size);
    const loaded = layout.scores + 8 * form.ownScores;
    kernels.combineScores(layout.loadings, form.loadings.length, width, loaded, scores, size, layout.centres);
    if (form.adjust) this.adjust();
    if (hasNoise) {
      kernels.drawUniforms(1 + scores, count, index, size, layout.uniforms, width);
      kernels.chancesBelow(layout.thresholds, layout.centres, layout.scales, width, size, layout.chances);
    }
    tilter?.twistAndWeigh(size, this.weights);
    const [values, limits] = hasNoise ? [layout.uniforms, layout.limits] : [layout.centres, layout.thresholds];
    kernels.listBelow(
      values,
      limits,
      hasNoise ? width : 0,
      count,
      width,
      size,
      layout.defaults,
      layout.places,
      layout.ends,
    );
  }

  /** A uniform that is independent of the path: what the choice of a tilt leaves of the first dimension. */
  spareUniform(path: number): number {
    const pick = this.workspace.doubles[this.layout.picks / 8 + path];
    return this.tilter ? (pick * SHARE_PARTS) % 1 : pick;
  }

  /** For each of `defaults`, the accumulated hazard at which it happens. */
  hazardsAtDefault(): Float64Array {
    const { defaults, ends, centres, scales, size, places, noises: values } = this;
    const { hasNoise, hazards } = this.names;
    if (hasNoise) this.drawNoises();
    for (let j = 0, count = ends[size - 1]; j < count; j++) {
      const place = places[j];
      values[j] = hazards[defaults[j]].at(hasNoise ? centres[place] + scales[place] * values[j] : centres[place]);
    }
    return values;
  }

  /** Given that a name defaults, its uniform is even below its limit, and its noise is so below its chance. */
  private drawNoises(): void {
    const { places, uniforms, limits, chances, noiseUniforms, noises, layout } = this;
    const { form } = this.names;
    const count = this.ends[this.size - 1];
    for (let j = 0; j < count; j++) noiseUniforms[j] = (uniforms[places[j]] / limits[places[j]]) * chances[places[j]];
    const isNormal = form.noise === NORMAL;
    if (isNormal) this.findScores(layout.noiseUniforms, count, layout.noises);
    for (let j = 0; j < count; j++) {
      const uniform = noiseUniforms[j];
      if (!isNormal || uniform < LEAST_TABULATED) noises[j] = form.noise.quantile(uniform);
    }
  }

  private findScores(uniforms: Address, count: number, out: Address): void {
    this.workspace.kernels.normalScores(this.layout.scoreTable, LEAST_TABULATED, 0.5, uniforms, count, out);
  }

  private adjust(): void {
    const { form, count, hasNoise } = this.names;
    for (let path = 0; path < this.size; path++) {
      const row = this.rows[path];
      if (hasNoise) for (let i = 0; i < count; i++) row[2][i] = form.scales[i];
      form.adjust!(row[0], row[1], row[2]);
    }
  }
}
