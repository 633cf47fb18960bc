// Where payoffs level off along a factor, its long lower tail needs few nodes. The change of variable
// x = u − eᶠʳᵒᵐ(e⁻ᵘ − 1) leaves x alone well above `from`, and makes that tail fall double-exponentially.
import type { OuterFactor } from "../copulas/factor-form";
import type { SmoothDensity } from "../math/measure";

/** From here up, the squeeze would narrow the density's own peak by more than a twentieth. */
const HIGHEST_START = -3;

interface Squeeze {
  readonly density: SmoothDensity;
  place(u: number): number;
}

function squeezeOf({ density, step }: SmoothDensity, from: number): Squeeze {
  const size = Math.exp(from);
  const place = (u: number): number => u - size * Math.expm1(-u);
  return {
    place,
    density: {
      kind: "smooth",
      density: (u) => density(place(u)) * (1 + size * Math.exp(-u)),
      step: (error) => step(error) / (1 + size),
    },
  };
}

/** Rules are kept by their density, so squeezes are too. */
const squeezes = new WeakMap<SmoothDensity, Map<number, Squeeze>>();

/** The same factor in the new variable, if it levels off. */
export function withTailSqueezed(factor: OuterFactor): OuterFactor {
  const { measure, sharpness, levelsOff, mostDefaults } = factor;
  const [part] = measure;
  if (levelsOff === undefined || measure.length > 1 || part.kind !== "smooth") return factor;
  const from = Math.min(Math.floor(levelsOff), HIGHEST_START);
  if (!squeezes.has(part)) squeezes.set(part, new Map());
  const known = squeezes.get(part)!;
  if (!known.has(from)) known.set(from, squeezeOf(part, from));
  const { density, place } = known.get(from)!;
  return {
    measure: [density],
    sharpness,
    mostDefaults: mostDefaults && ((u) => mostDefaults(place(u))),
    given: (u) => factor.given(place(u)),
  };
}
