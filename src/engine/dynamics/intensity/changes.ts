import type { RandomStream } from "../../math/random";
import { type ChangeLaw, HIGHEST_INTENSITY } from "./model";
import { type LockedCopula, lockedCopula } from "./locked-copula";
import { type TruncatedMargin, clamp, marginOf } from "./margins";

/** Quotes are round numbers, so a change often equals the intensity but for rounding, which must not decide. */
const ROUNDING = 1e-9;
/** A long run of falls must not underflow to 0, from where no relative change could return. */
const LOWEST_INTENSITY = 1e-100;

/** The limits of a change: as multiples of the intensity for absolute changes, else as they stand. */
function limitsOf({ kind, truncation }: ChangeLaw): [low: number, high: number] {
  if (kind === "log") return [-Infinity, Infinity];
  return [ROUNDING - 1, truncation === "lower" ? Infinity : ROUNDING + 1];
}

/** The first name to which the truncation leaves no change at all (Deuß, Definition 10.3), or −1. */
export function firstInadmissible(law: ChangeLaw, intensities: readonly number[]): number {
  const [low, high] = limitsOf(law);
  return law.margins.findIndex((margin, name) => {
    const unit = law.kind === "abs" ? intensities[name] : 1;
    // A stable law's tables are slow to build, and its heavy tails reach almost anywhere.
    return margin.kind !== "stable" && !marginOf(margin).allowsAny(low * unit, high * unit);
  });
}

/** Applies one law of changes along a path, and conditions its copula on the names that default. */
export class IntensityChanges {
  private readonly margins: readonly TruncatedMargin[];
  private readonly copula: LockedCopula;
  private readonly uniforms: Float64Array;
  private readonly isAbsolute: boolean;
  private readonly isLog: boolean;
  private readonly low: number;
  private readonly high: number;

  constructor(law: ChangeLaw, random: RandomStream) {
    const { kind, margins, copula } = law;
    this.margins = margins.map(marginOf);
    this.copula = lockedCopula(copula, margins.length, random);
    this.uniforms = new Float64Array(margins.length);
    [this.isAbsolute, this.isLog] = [kind === "abs", kind === "log"];
    [this.low, this.high] = limitsOf(law);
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
      intensities[name] = clamp(moved, LOWEST_INTENSITY, HIGHEST_INTENSITY);
    }
  }
}
