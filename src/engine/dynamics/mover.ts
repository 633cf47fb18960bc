import type { RandomStream } from "../math/random";
import { type ChangeLaw, HIGHEST_INTENSITY } from "./intensity-model";
import { type Lock, type LockedDraw, lockedDraw } from "./locked-draws";
import { type Margin, marginOf } from "./margins";

/** Quotes are round numbers, so a change often equals the intensity but for rounding, which must not decide. */
const ROUNDING = 1e-9;
const LOWEST_INTENSITY = 1e-100;

/** Applies one law of changes along a path, and conditions its copula on the names that default. */
export class Mover {
  private readonly margins: readonly Margin[];
  private readonly uniforms: Float64Array;
  private readonly drawOfAll: LockedDraw;
  /** The limits of a change: as multiples of the intensity for absolute changes, else as they stand. */
  private readonly low: number;
  private readonly high: number;
  private locks: Lock[] = [];
  /** Undefined from a default until it is next needed. */
  private draw: LockedDraw | undefined;

  constructor(private readonly law: ChangeLaw) {
    this.margins = law.margins.map(marginOf);
    this.uniforms = new Float64Array(law.margins.length);
    this.draw = this.drawOfAll = lockedDraw(law.copula, [...law.margins.keys()], []);
    this.low = law.kind === "log" ? -Infinity : ROUNDING - 1;
    this.high = law.kind === "log" || law.truncation === "lower" ? Infinity : ROUNDING + 1;
  }

  startPath(): void {
    this.locks = [];
    this.draw = this.drawOfAll;
  }

  /** A name whose margin cannot leave it unchanged has no level to be locked at, and just leaves the copula. */
  lock(name: number, intensity: number): void {
    const unit = this.law.kind === "abs" ? intensity : 1;
    const level = this.margins[name].levelOfZero(this.low * unit, this.high * unit);
    if (level !== undefined) this.locks.push({ name, uniform: 1 - level });
    this.draw = undefined;
  }

  move(random: RandomStream, survivors: readonly number[], intensities: Float64Array): void {
    if (survivors.length === 0) return;
    const { margins, uniforms, low, high } = this;
    const [isAbsolute, isLog] = [this.law.kind === "abs", this.law.kind === "log"];
    (this.draw ??= lockedDraw(this.law.copula, survivors, this.locks))(random, uniforms);
    for (let k = 0; k < survivors.length; k++) {
      const name = survivors[k];
      const intensity = intensities[name];
      const unit = isAbsolute ? intensity : 1;
      const change = margins[name].quantile(1 - uniforms[k], low * unit, high * unit);
      const moved = isAbsolute ? intensity + change : intensity * (isLog ? Math.exp(change) : 1 + change);
      intensities[name] =
        moved < LOWEST_INTENSITY ? LOWEST_INTENSITY : moved > HIGHEST_INTENSITY ? HIGHEST_INTENSITY : moved;
    }
  }
}
