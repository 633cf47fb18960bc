// The sum of two independent t variables, which has no closed form.
import { type SmoothDensity, logGammaMeasure } from "../measure";
import { tabulate } from "../tabulate";
import { student } from "./student";
import { type Symmetric, fromLogTail } from "./symmetric";

/** `scale` × a standard t or, for an infinite ν, normal variable. */
export interface Summand {
  readonly nu: number;
  readonly law: Symmetric;
  readonly scale: number;
}

/** This far out, one summand alone takes the sum there, to 12 digits. */
const LONE_SUMMAND = 1e7;
const NEGLIGIBLE = 1e-16;

/**
 * Each t is a normal variable over the root of a gamma one. Given the ratio of the two gammas, the sum is a scaled t
 * with both degrees of freedom. So it is a mixture of those, along the logarithm u of the ratio, in which the
 * trapezoid rule reaches rounding. `heavy` has the fewer degrees of freedom, and they are finite.
 */
function mixing(heavy: Summand, light: Summand): (x: number, term: (y: number, scale: number) => number) => number {
  const [shape, ratio] = [heavy.nu / 2, heavy.nu / light.nu];
  const share = ratio / (1 + ratio);
  const step = (logGammaMeasure(shape + 1)[0] as SmoothDensity).step(NEGLIGIBLE) * Math.sqrt(1 + ratio);
  const nodeAt = (j: number): { weight: number; scale: number } => {
    const [u, rise] = [j * step, Math.expm1(j * step)];
    const growth = share > 0 ? Math.log1p(share * rise) / share : rise;
    const variance = (heavy.scale ** 2 * Math.exp(-u) + light.scale ** 2) * (1 + share * rise);
    return { weight: Math.exp(shape * (u - growth)), scale: Math.sqrt(variance) };
  };
  const sides = [-1, 1].map((sign) => ({ sign, nodes: [] as ReturnType<typeof nodeAt>[] }));
  /** Outwards, until the weight is nothing beside the sum. No term is more than its weight, times a few. */
  const sum = (x: number, term: (y: number, scale: number) => number): number => {
    let total = 0;
    for (const { sign, nodes } of sides) {
      for (let k = 0; ; k++) {
        const { weight, scale } = (nodes[k] ??= nodeAt(sign < 0 ? -k : k + 1));
        if (!(weight > NEGLIGIBLE * total)) break;
        total += weight * term(x / scale, scale);
      }
    }
    return total;
  };
  const whole = sum(0, () => 1);
  return (x, term) => sum(x, term) / whole;
}

/** To about 13 digits in both tails. At most one of the summands is normal. */
export function studentSum(first: Summand, second: Summand): Symmetric {
  const mixed = first.nu <= second.nu ? mixing(first, second) : mixing(second, first);
  const both = student(first.nu + second.nu);
  const logOf = (value: number): number => Math.log(Math.max(value, Number.MIN_VALUE));
  const alone = (of: (summand: Summand) => number): number => of(first) + of(second);
  const tail = (x: number): number =>
    x > LONE_SUMMAND ? alone(({ law, scale }) => law.cdf(-x / scale)) : mixed(x, (y) => both.cdf(-y));
  const logDensity = tabulate(
    (stretch) => logOf(mixed(Math.sinh(stretch), (y, scale) => both.density(y) / scale)),
    [0, 1, 2, 3, 5, 10, 25],
  );
  return {
    ...fromLogTail((x) => logOf(tail(x))),
    density: (x) =>
      Math.abs(x) > LONE_SUMMAND
        ? alone(({ law, scale }) => law.density(x / scale) / scale)
        : Math.exp(logDensity(Math.asinh(Math.abs(x)))),
  };
}
