import { type LatentForm, type Law, scoreCount } from "../copulas/latent-form";
import { latentFormOf } from "../copulas/sampler";
import type { CubicTable } from "../math/cubic-table";
import type { PathModel } from "./model";
import { type SizeClass, sizeClasses } from "./size-classes";
import { hazardTable } from "./tables";

const LIKELIEST = 1 - Number.EPSILON / 2;

/** The latent value below which a name defaults with this probability. */
export function thresholdOf(margin: Law, probability: number): number {
  return probability > 0 ? margin.quantile(Math.min(probability, LIKELIEST)) : -Infinity;
}

/** A model's names as the kernels read them: in rows of an even `width`, filled up with a name that never defaults. */
export class LatentNames {
  readonly form: LatentForm;
  readonly count: number;
  readonly width: number;
  /** How many common scores a path has. */
  readonly scores: number;
  /** Otherwise the common scores alone decide who defaults. */
  readonly hasNoise: boolean;
  readonly thresholds: Float64Array;
  /** A row for each column of the form's loadings. */
  readonly loadings: Float64Array;
  readonly hazards: readonly CubicTable[];
  /** None where no tilt twists. */
  readonly classes: readonly SizeClass[];

  constructor(readonly model: PathModel) {
    const { copula, probabilities } = model;
    const form = (this.form = latentFormOf(copula, probabilities.length));
    this.count = probabilities.length;
    this.width = this.count + (this.count % 2);
    this.scores = scoreCount(form);
    this.hasNoise = form.scales.some((scale) => scale > 0);
    this.thresholds = this.row(
      probabilities.map((probability, i) => thresholdOf(form.margins[i], probability)),
      -Infinity,
    );
    this.loadings = new Float64Array(form.loadings.length * this.width);
    form.loadings.forEach((column, k) => this.loadings.set(column, k * this.width));
    const highest = Math.min(Math.max(...probabilities, 1e-12), 0.999);
    const tables = new Map([...new Set(form.margins)].map((margin) => [margin, hazardTable(margin, highest)]));
    this.hazards = form.margins.map((margin) => tables.get(margin)!);
    const twisted = model.tilts.find(({ level }) => level > -Infinity);
    this.classes = twisted && this.hasNoise ? sizeClasses(model, twisted.level) : [];
  }

  row(values: ArrayLike<number>, filler: number): Float64Array {
    const row = new Float64Array(this.width).fill(filler);
    row.set(values);
    return row;
  }
}
