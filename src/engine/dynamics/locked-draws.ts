import { conditionalSampler } from "../copulas/conditional";
import { rootOf } from "../copulas/conditional-elliptical";
import { type Copula, selectNames } from "../copulas/copula";
import { familyOf } from "../copulas/families";
import { rowSampler } from "../copulas/sampler";
import type { RandomStream } from "../math/random";
import { remember } from "../math/remember";
import { student } from "../math/student";
import { NORMAL, type Symmetric } from "../math/symmetric";
import { CdfTable } from "./even-table";

/** A defaulted name, and the uniform at which it stays. */
export interface Lock {
  readonly name: number;
  readonly uniform: number;
}

/** Writes a uniform for each of the survivors, in their order. */
export type LockedDraw = (random: RandomStream, uniforms: Float64Array) => void;

/** Up to here Clayton's frailty does not underflow. */
const LARGEST_PLAIN_THETA = 20;

const latentLaw = (nu: number): Symmetric => (nu === Infinity ? NORMAL : student(nu));
const latentCdf = remember((nu: number) => new CdfTable(latentLaw(nu).cdf));

/**
 * Given d coordinates whose squared Mahalanobis length is q, the rest of a t vector is t with ν + d degrees of
 * freedom and (ν + q) / (ν + d) times the conditional matrix: a normal vector times √((ν + q) / χ²).
 */
function ellipticalDraw(copula: Copula, given: readonly number[], names: number): LockedDraw {
  const { nu = Infinity } = copula.parameters;
  const { diagonal, stateSize, mean, record } = rootOf(copula, names);
  const cdf = latentCdf(nu);
  const [start, state] = [new Float64Array(stateSize), new Float64Array(stateSize)];
  let squares = 0;
  given.forEach((uniform, name) => {
    const z = (latentLaw(nu).quantile(uniform) - mean(name, start)) / diagonal[name];
    record(name, z, start);
    squares += z * z;
  });
  const [known, halfSquares] = [given.length, (nu + squares) / 2];
  return (random, uniforms) => {
    const scale = nu === Infinity ? 1 : Math.sqrt(halfSquares / random.gamma((nu + known) / 2));
    for (let k = 0; k < stateSize; k++) state[k] = start[k];
    for (let name = known; name < names; name++) {
      const z = scale * random.normal();
      uniforms[name - known] = cdf.at(mean(name, state) + diagonal[name] * z);
      record(name, z, state);
    }
  };
}

/** Given d uniforms, the frailty is still gamma: its shape is 1/θ + d, and its rate 1 + Σ (u^−θ − 1). */
function claytonDraw({ parameters: { theta }, survival }: Copula, given: readonly number[], count: number): LockedDraw {
  const rate = given.reduce((total, uniform) => total + (survival ? 1 - uniform : uniform) ** -theta - 1, 1);
  return (random, uniforms) => {
    const scale = rate / random.gamma(1 / theta + given.length);
    for (let k = 0; k < count; k++) {
      const uniform = Math.exp(-Math.log1p(scale * random.exponential()) / theta);
      uniforms[k] = survival ? 1 - uniform : uniform;
    }
  };
}

function generalDraw(copula: Copula, given: readonly number[], names: number): LockedDraw {
  if (given.length === 0) return rowSampler(copula, names);
  const draw = conditionalSampler(copula, names, [...given.keys()])(given);
  const all = new Float64Array(names);
  return (random, uniforms) => {
    draw(() => random.uniform(), all);
    uniforms.set(all.subarray(given.length));
  };
}

/**
 * The copula of the survivors, given the locked names. Every step of every path draws from it, so the Gaussian,
 * t and Clayton copulas take a whole row from one mixing variable, instead of inverting name by name.
 */
export function lockedDraw(whole: Copula, survivors: readonly number[], locks: readonly Lock[]): LockedDraw {
  const copula = selectNames(whole, [...locks.map(({ name }) => name), ...survivors]);
  const given = locks.map(({ uniform }) => uniform);
  const [count, names] = [survivors.length, survivors.length + locks.length];
  const { theta } = copula.parameters;
  if (copula.family === "independent" || names === 1) {
    return (random, uniforms) => {
      for (let k = 0; k < count; k++) uniforms[k] = random.uniform();
    };
  }
  if (familyOf(copula.family).structure === "correlation") return ellipticalDraw(copula, given, names);
  if (copula.family === "clayton" && theta > 1e-6 && theta <= LARGEST_PLAIN_THETA) {
    return claytonDraw(copula, given, count);
  }
  return generalDraw(copula, given, names);
}
