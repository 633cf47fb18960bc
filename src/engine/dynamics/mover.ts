import type { RandomStream } from "../math/random";
import { type ChangeLaw, HIGHEST_INTENSITY } from "./intensity-model";
import { type LockedCopula, lockedCopula } from "./locked-copula";
import { type Margin, marginOf } from "./margins";

/** Quotes are round numbers, so a change often equals the intensity but for rounding, which must not decide. */
const ROUNDING = 1e-9;
/** A long run of falls must not underflow to 0, from where no relative change could return. */
const LOWEST_INTENSITY = 1e-100;

/** Applies one law of changes along a path, and conditions its copula on the names that default. */
export class Mover {
  private readonly margins: readonly Margin[];
  private readonly copula: LockedCopula;
  private readonly uniforms: Float64Array;
  private readonly isAbsolute: boolean;
  private readonly isLog: boolean;
  /** The limits of a change: as multiples of the intensity for absolute changes, else as they stand. */
  private readonly low: number;
  private readonly high: number;

  constructor({ kind, truncation, margins, copula }: ChangeLaw, random: RandomStream) {
    this.margins = margins.map(marginOf);
    this.copula = lockedCopula(copula, margins.length, random);
    this.uniforms = new Float64Array(margins.length);
    [this.isAbsolute, this.isLog] = [kind === "abs", kind === "log"];
    this.low = kind === "log" ? -Infinity : ROUNDING - 1;
    this.high = kind === "log" || truncation === "lower" ? Infinity : ROUNDING + 1;
  }

  startPath(): void {
    this.copula.unlock();
  }

  /** A name whose margin cannot leave it unchanged has no level to be locked at, and just leaves the copula. */
  lock(name: number, intensity: number): void {
    const unit = this.isAbsolute ? intensity : 1;
    const level = this.margins[name].levelOfZero(this.low * unit, this.high * unit);
    if (level !== undefined) this.copula.lock(name, 1 - level);
  }

  move(survivors: readonly number[], intensities: Float64Array): void {
    if (survivors.length === 0) return;
    const { margins, uniforms, low, high, isAbsolute, isLog } = this;
    this.copula.draw(uniforms);
    for (let k = 0; k < survivors.length; k++) {
      const name = survivors[k];
      const intensity = intensities[name];
      const unit = isAbsolute ? intensity : 1;
      const change = margins[name].quantile(1 - uniforms[name], low * unit, high * unit);
      const moved = isAbsolute ? intensity + change : intensity * (isLog ? Math.exp(change) : 1 + change);
      intensities[name] = moved;
      if (moved < LOWEST_INTENSITY) intensities[name] = LOWEST_INTENSITY;
      if (moved > HIGHEST_INTENSITY) intensities[name] = HIGHEST_INTENSITY;
    }
  }
}
