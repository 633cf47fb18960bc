import { conditionalSampler, type Draw } from "../copulas/conditional";
import type { Copula } from "../copulas/copula";
import { familyOf } from "../copulas/families";
import { rowSampler } from "../copulas/sampler";
import type { RandomStream } from "../math/random";
import { LockedElliptical } from "./locked-elliptical";

/** Draws from a copula, given the uniforms at which the defaulted names stay (Deuß, equation 10.28). */
export interface LockedCopula {
  /** Frees all names, for a new path. */
  unlock(): void;
  lock(name: number, uniform: number): void;
  /** Writes every name's uniform. Those of the locked names mean nothing. */
  draw(uniforms: Float64Array): void;
}

/** Between these, Clayton's frailty keeps its digits and does not underflow. */
const PLAIN_THETAS = [1e-6, 20];

/** Given d uniforms, the frailty is still gamma: its shape is 1/θ + d, and its rate 1 + Σ (u^−θ − 1). */
function lockedClayton({ parameters: { theta }, survival }: Copula, random: RandomStream): LockedCopula {
  let [shape, rate] = [1 / theta, 1];
  return {
    unlock: () => void ([shape, rate] = [1 / theta, 1]),
    lock(_, uniform) {
      shape++;
      rate += (survival ? 1 - uniform : uniform) ** -theta - 1;
    },
    draw(uniforms) {
      const scale = rate / random.gamma(shape);
      for (let name = 0; name < uniforms.length; name++) {
        const uniform = Math.exp(-Math.log1p(scale * random.exponential()) / theta);
        uniforms[name] = survival ? 1 - uniform : uniform;
      }
    },
  };
}

/** By the family's conditional laws, which invert name by name and so are far slower. */
function lockedByInversion(copula: Copula, names: number, random: RandomStream): LockedCopula {
  const drawFree = rowSampler(copula, names);
  const locks = new Map<number, number>();
  let drawGiven: Draw | undefined;
  return {
    unlock: () => locks.clear(),
    lock(name, uniform) {
      locks.set(name, uniform);
      drawGiven = undefined;
    },
    draw(uniforms) {
      if (locks.size === 0) return drawFree(random, uniforms);
      drawGiven ??= conditionalSampler(copula, names, [...locks.keys()])([...locks.values()]);
      drawGiven(() => random.uniform(), uniforms);
    },
  };
}

export function lockedCopula(copula: Copula, names: number, random: RandomStream): LockedCopula {
  const { family, parameters } = copula;
  if (family === "independent") return new LockedElliptical({ ...copula, parameters: { rho: 0 } }, names, random);
  if (familyOf(family).structure === "correlation") return new LockedElliptical(copula, names, random);
  const isPlain = family === "clayton" && parameters.theta > PLAIN_THETAS[0] && parameters.theta <= PLAIN_THETAS[1];
  return isPlain ? lockedClayton(copula, random) : lockedByInversion(copula, names, random);
}
