import type { ArchimedeanGenerator } from "../../copulas/archimedean/generator";
import { type Draw, conditionalSampler } from "../../copulas/conditional";
import type { Copula } from "../../copulas/copula";
import { jointLawOf } from "../../copulas/families";
import { gaussianLaw } from "../../copulas/joint-law";
import { rowSampler } from "../../copulas/sampler";
import { CubicTable } from "../../math/cubic-table";
import type { RandomStream } from "../../math/random";
import { LockedElliptical } from "./locked-elliptical";

/** Draws from a copula, given the uniforms at which the defaulted names stay (Deuß, equation 10.28). */
export interface LockedCopula {
  /** Frees all names, for a new path. */
  unlock(): void;
  lock(name: number, uniform: number): void;
  /** Writes every name's uniform. Those of the locked names mean nothing. */
  draw(uniforms: Float64Array): void;
}

/** Given the frailty V, which is drawn given the locked names, a uniform is ψ(E / V) for an exponential E. */
function lockedFrailty(
  { value, logInverse, frailtyGiven }: ArchimedeanGenerator,
  survival: boolean,
  random: RandomStream,
): LockedCopula {
  let [known, argument] = [0, 0];
  // Along t / (1 + t), for an argument t of ψ.
  const values = new CubicTable((share) => value(Math.log(share / (1 - share))), 0, 1);
  return {
    unlock: () => void (known = argument = 0),
    lock(_, uniform) {
      known++;
      argument += Math.exp(logInverse(survival ? 1 - uniform : uniform));
    },
    draw(uniforms) {
      const frailty = frailtyGiven!(known, argument, random);
      random.exponentials(uniforms);
      for (let name = 0; name < uniforms.length; name++) uniforms[name] /= frailty + uniforms[name];
      values.writeAll(uniforms, uniforms);
      for (let name = 0; survival && name < uniforms.length; name++) uniforms[name] = 1 - uniforms[name];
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
  const law = jointLawOf(copula, names);
  if (law.kind === "independent") return new LockedElliptical(gaussianLaw(0), names, random);
  if (law.kind === "elliptical") return new LockedElliptical(law, names, random);
  if (law.kind === "archimedean" && law.generator.frailtyGiven)
    return lockedFrailty(law.generator, copula.survival, random);
  return lockedByInversion(copula, names, random);
}
