// From a sum's transform back to the means of its capped values: exactly on a lattice, and otherwise by a Fourier series.
import { Refusal } from "../../errors";
import { sum } from "../../math/lists";
import { dot } from "../../math/matrix";
import { normalCdf } from "../../math/special";
import { commonUnit } from "../lattice";
import { AT_STRIKE, type CappedPart } from "../strikes";
import { type PayoffWeights, type Summands, type Waves, waveCount } from "./node-transforms";
import FFT from "fft.js";

/** coefficient × min(X, strike). */
export type Cap = Pick<CappedPart, "strike" | "coefficient">;

/** A sum of caps, less its value at the largest X, as weights on the transform. */
export interface CapWeights extends PayoffWeights {
  /** What the same series cut short would give less. Undefined on a lattice, where there is no such error. */
  readonly gap?: Float64Array;
}

export interface Inversion {
  readonly waves: readonly Waves[];
  weightsOf(caps: readonly Cap[]): CapWeights;
}

/** The least and the most that a sum can be. */
export function rangeOfSum({ amounts, counts }: Summands): [lowest: number, highest: number] {
  return [
    dot(
      amounts.map((amount) => Math.min(amount, 0)),
      counts,
    ),
    dot(
      amounts.map((amount) => Math.max(amount, 0)),
      counts,
    ),
  ];
}

const MOST_STATES = 16_384;
/** States × rows. */
const MOST_LATTICE_WORK = 4e5;

/** Where all amounts are multiples of one unit, the transform at the roots of unity is that of the sum's masses. */
export class LatticeInversion implements Inversion {
  readonly waves: readonly Waves[];
  private readonly fft: FFT;

  /** State k is a sum of `lowest` + k × `unit`. */
  constructor(
    readonly unit: number,
    readonly lowest: number,
    readonly states: number,
  ) {
    this.fft = new FFT(Math.max(4, 2 ** Math.ceil(Math.log2(states))));
    this.waves = [{ damping: 0, frequency: (2 * Math.PI) / (this.fft.size * unit), size: this.fft.size / 2 + 2 }];
  }

  /** Undefined where the amounts share no unit, or one too small. */
  static of(summands: Summands): LatticeInversion | undefined {
    const [lowest, highest] = rangeOfSum(summands);
    const sizes = [...new Set(summands.amounts.map(Math.abs))].filter((size) => size > 0);
    const most = Math.min(MOST_STATES, Math.max(MOST_LATTICE_WORK / summands.amounts.length, 512));
    const unit = sizes.length === 0 ? 1 : commonUnit(sizes, (highest - lowest) / most);
    return unit && highest - lowest < most * unit
      ? new LatticeInversion(unit, lowest, Math.round((highest - lowest) / unit) + 1)
      : undefined;
  }

  private indexOf(state: number): number {
    return (state + Math.round(this.lowest / this.unit) + this.fft.size) % this.fft.size;
  }

  /** Of any payoff of the sum. */
  weightsOfPayoff(payoff: (sum: number, state: number) => number): Float64Array {
    const { fft } = this;
    const [values, spectrum] = [fft.createComplexArray(), fft.createComplexArray()];
    for (let state = 0; state < this.states; state++)
      values[2 * this.indexOf(state)] = payoff(this.lowest + state * this.unit, state);
    fft.inverseTransform(spectrum, values);
    return new Float64Array(fft.size + 4).map((_, j) =>
      j > fft.size + 1 ? 0 : (j < 2 || j >= fft.size ? 1 : 2) * spectrum[j],
    );
  }

  weightsOf(caps: readonly Cap[]): CapWeights {
    const over = (part: (gap: number) => number): Float64Array =>
      this.weightsOfPayoff((total) => sum(caps.map(({ strike, coefficient }) => coefficient * part(total - strike))));
    return {
      value: over((gap) => Math.min(gap, 0)),
      slope: over((gap) => (Math.abs(gap) < AT_STRIKE ? 0.5 : Number(gap < 0))),
    };
  }

  massesOf(transform: ArrayLike<number>): number[] {
    const { fft } = this;
    const [spectrum, masses] = [fft.createComplexArray(), fft.createComplexArray()];
    for (let j = 0; j < fft.size + 2; j++) spectrum[j] = transform[j];
    fft.completeSpectrum(spectrum);
    fft.inverseTransform(masses, spectrum);
    return Array.from({ length: this.states }, (_, state) => masses[2 * this.indexOf(state)]);
  }
}

/** Damping × period. The next period then adds exp(−this). */
const ALIASING = 23;
/** The filter ½ erfc(this × (m / size − ½)), whose kernel falls as a Gaussian, so that only roughness near a strike counts. */
const FILTER = 9;
/** For a strike in the middle of the period. The filter then hides an atom at no defaults, even when cut short. */
const LEAST_WAVES = 44;
const CUT_SHORT = 0.75;
/** Rows × waves that cost little. Few loans make a rough distribution, which needs them. */
const CHEAP_WORK = 4000;
const MOST_WAVES = 20_000;
const MOST_WORK = 4e7;

const filterAt = (place: number): number => (place < 1 ? normalCdf(-Math.SQRT2 * FILTER * (place - 0.5)) : 0);

/**
 * E(K − X)⁺ has the Laplace transform Φ(s) / s² in K, which is inverted by the trapezoid rule on a vertical line
 * (Abate and Whitt, 1992). Strikes within a factor of two share their waves.
 */
export class SeriesInversion implements Inversion {
  readonly waves: Waves[] = [];
  private readonly lowest: number;

  constructor(summands: Summands, strikes: readonly number[], fineness: number) {
    [this.lowest] = rangeOfSum(summands);
    // Far from the least that it can be, a sum is narrow beside its period.
    const least = Math.max(this.lowest < 0 ? 3 * LEAST_WAVES : LEAST_WAVES, CHEAP_WORK / summands.amounts.length);
    for (let left = strikes.map((strike) => strike - this.lowest); left.length > 0;) {
      const top = Math.max(...left);
      const ratio = top / Math.min(...left.filter((strike) => 2 * strike >= top));
      this.waves.push({
        damping: ALIASING / (2 * top),
        frequency: Math.PI / top,
        size: 2 * Math.ceil((least * ratio * fineness) / 2),
      });
      left = left.filter((strike) => 2 * strike < top);
    }
    if (this.waves.every(({ size }) => size <= Math.min(MOST_WAVES, MOST_WORK / summands.amounts.length))) return;
    const problem = "The tolerance cannot be met: a few large loans make the pool's loss too rough.";
    throw new Refusal({ kind: "no-solution", problem, remedies: ["looser-tolerance", "simulate"] });
  }

  weightsOf(caps: readonly Cap[]): Required<CapWeights> {
    const [value, slope, gap] = [0, 1, 2].map(() => new Float64Array(2 * waveCount(this.waves)));
    for (const { strike, coefficient } of caps) {
      const own = Math.max(
        this.waves.findLastIndex(({ frequency }) => (strike - this.lowest) * frequency <= Math.PI * (1 + 1e-12)),
        0,
      );
      const { damping, frequency, size } = this.waves[own];
      const scale = (coefficient * Math.exp(damping * strike) * frequency) / Math.PI;
      for (let m = 0, at = 2 * waveCount(this.waves.slice(0, own)); m < size; m++, at += 2) {
        const height = m * frequency;
        const [norm, share] = [damping * damping + height * height, m === 0 ? 0.5 : 1];
        const [cosine, sine] = [Math.cos(height * strike), Math.sin(height * strike)];
        // exp(sK) / s gives P(X < K), and once more over s, E(K − X)⁺.
        const below = [(cosine * damping + sine * height) / norm, (sine * damping - cosine * height) / norm];
        const short = [
          (below[0] * damping + below[1] * height) / norm,
          (below[1] * damping - below[0] * height) / norm,
        ];
        const [filter, cut] = [filterAt(m / size), filterAt(m / size / CUT_SHORT)];
        for (let part = 0; part < 2; part++) {
          value[at + part] -= share * scale * filter * short[part];
          slope[at + part] += share * scale * filter * below[part];
          gap[at + part] += share * scale * (filter - cut) * short[part];
        }
      }
    }
    return { value, slope, gap };
  }
}

/** Beside an atom the series errs as one over its length, which is this many times the gap. */
export const BIAS_A_GAP = CUT_SHORT / (1 - CUT_SHORT);
