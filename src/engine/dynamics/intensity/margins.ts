import type { Law } from "../../copulas/latent-form";
import { remember } from "../../math/remember";
import { stable, type StableParameters } from "../../math/distributions/stable";
import { normalQuantile } from "../../math/special";
import { NORMAL } from "../../math/distributions/symmetric";
import { CdfTable, EvenTable } from "../../math/even-table";

/** The distribution of one name's changes, as plain data. */
export type MarginLaw =
  /** Each of these ascending values is equally likely. */
  | { readonly kind: "empirical"; readonly values: Float64Array }
  | ({ readonly kind: "stable" } & StableParameters)
  /** location + scale × a standard variable. The lognormal's logarithm has the standard deviation `shape`. */
  | {
      readonly kind: "normal" | "uniform" | "exponential" | "lognormal";
      readonly location: number;
      readonly scale: number;
      readonly shape?: number;
    };

/** A distribution that is cut to the changes above `low` and up to `high`, which lie either side of 0. */
export interface TruncatedMargin {
  /** Whether any change lies within the limits. */
  allowsAny(low: number, high: number): boolean;
  /** The change at the level v, or 0 where no change is allowed (Deuß, equation 10.12). */
  quantile(v: number, low: number, high: number): number;
  /** The level of no change, at which a defaulted name is locked (10.26). Undefined where there is none. */
  levelOfZero(low: number, high: number): number | undefined;
}

/** Quicker than `Math.min` and `Math.max`, which must also mind the sign of 0. */
export const clamp = (x: number, low: number, high: number): number => (x < low ? low : x > high ? high : x);

/** How many of the ascending values are at most x, by walking from a nearby count. */
function countUpTo(values: Float64Array, x: number, count: number): number {
  while (count > 0 && values[count - 1] > x) count--;
  while (count < values.length && values[count] <= x) count++;
  return count;
}

class EmpiricalMargin implements TruncatedMargin {
  /** The allowed values run from `first` to before `end`. They move little from step to step. */
  private first = 0;
  private end = 0;
  private readonly least: number;
  private readonly most: number;

  constructor(private readonly values: Float64Array) {
    this.least = values[0];
    this.most = values[values.length - 1];
  }

  allowsAny(low: number, high: number): boolean {
    return this.values.some((value) => value > low && value <= high);
  }

  quantile(v: number, low: number, high: number): number {
    const { values } = this;
    if (low < this.least && high >= this.most && v < 1) return values[(v * values.length) | 0];
    const first = (this.first = countUpTo(values, low, this.first));
    const end = (this.end = countUpTo(values, high, this.end));
    return end > first ? values[Math.min(end - 1, first + ((v * (end - first)) | 0))] : 0;
  }

  /** As a pseudo-observation, so that it is inside (0, 1), and midway among unchanged quotes. */
  levelOfZero(low: number, high: number): number | undefined {
    const counts = [low, -Number.MIN_VALUE, 0, high].map((x) => countUpTo(this.values, x, 0));
    const [first, falls, notRises, end] = counts;
    if (notRises === first || falls === end) return undefined;
    return ((falls + notRises + 1) / 2 - first) / (end - first + 1);
  }
}

/** A level nearer than this to 0 or 1 says only that the changes all have one sign. */
const LEAST_LEVEL = 1e-9;

class ContinuousMargin implements TruncatedMargin {
  constructor(
    private readonly standard: Law,
    protected readonly location: number,
    protected readonly scale: number,
  ) {}

  private cdf(x: number): number {
    return Number.isFinite(x) ? this.standard.cdf((x - this.location) / this.scale) : x > 0 ? 1 : 0;
  }

  allowsAny(low: number, high: number): boolean {
    return this.cdf(high) - this.cdf(low) > LEAST_LEVEL;
  }

  quantile(v: number, low: number, high: number): number {
    const below = this.cdf(low);
    const mass = this.cdf(high) - below;
    if (!(mass > 0)) return 0;
    return clamp(
      this.location + this.scale * this.standard.quantile(clamp(below + v * mass, 1e-16, 1 - 1e-16)),
      low,
      high,
    );
  }

  levelOfZero(low: number, high: number): number | undefined {
    const level = (this.cdf(0) - this.cdf(low)) / (this.cdf(high) - this.cdf(low));
    return level > LEAST_LEVEL && level < 1 - LEAST_LEVEL ? level : undefined;
  }
}

/** In each tail of this size, the quantile bends too much for a table. */
const EXACT_TAIL = 1 / 128;
const MOST_SERIES = 500;

/** A standard stable law in tables. */
interface StableTables extends Law {
  readonly quantiles: EvenTable;
  readonly levels: CdfTable;
}

const stableTables = remember((alpha: number, beta: number): StableTables => {
  const exact = stable({ alpha, beta, scale: 1, location: 0 });
  const [quantiles, levels] = [new EvenTable(exact.quantile, EXACT_TAIL, 1 - EXACT_TAIL), new CdfTable(exact.cdf)];
  return { quantiles, levels, cdf: (x) => levels.at(x), quantile: exact.quantile };
}, MOST_SERIES + 1);

/** It reads the tables itself, as the compiler would not inline that many calls into a path's loop. */
class StableMargin extends ContinuousMargin {
  private readonly quantiles: EvenTable;
  private readonly levels: CdfTable;

  constructor({ alpha, beta, location, scale }: StableParameters) {
    const tables = stableTables(alpha, beta);
    super(tables, location, scale);
    this.quantiles = tables.quantiles;
    this.levels = tables.levels;
  }

  override quantile(v: number, low: number, high: number): number {
    const { levels, location, scale } = this;
    const below = low > -Infinity ? levels.at((low - location) / scale) : 0;
    const above = high < Infinity ? levels.at((high - location) / scale) : 1;
    const level = below + v * (above - below);
    if (!(above > below && level > EXACT_TAIL && level < 1 - EXACT_TAIL)) return +super.quantile(v, low, high);
    return clamp(location + scale * this.quantiles.at(level), low, high);
  }
}

function standardOf(law: Exclude<MarginLaw, { kind: "empirical" | "stable" }>): Law {
  switch (law.kind) {
    case "normal":
      return NORMAL;
    case "uniform":
      return { cdf: (x) => Math.min(Math.max(x, 0), 1), quantile: (p) => p };
    case "exponential":
      return { cdf: (x) => -Math.expm1(-Math.max(x, 0)), quantile: (p) => -Math.log1p(-p) };
    case "lognormal": {
      const { shape = 1 } = law;
      return {
        cdf: (x) => (x > 0 ? NORMAL.cdf(Math.log(x) / shape) : 0),
        quantile: (p) => Math.exp(shape * normalQuantile(p)),
      };
    }
  }
}

export function marginOf(law: MarginLaw): TruncatedMargin {
  if (law.kind === "empirical") return new EmpiricalMargin(law.values);
  if (law.kind === "stable") return new StableMargin(law);
  return new ContinuousMargin(standardOf(law), law.location, law.scale);
}

/** The law of scale × X + shift, for a scale above 0. */
export function rescaledLaw(law: MarginLaw, scale: number, shift: number): MarginLaw {
  if (law.kind === "empirical") return { ...law, values: law.values.map((value) => scale * value + shift) };
  return { ...law, location: scale * law.location + shift, scale: scale * law.scale };
}
