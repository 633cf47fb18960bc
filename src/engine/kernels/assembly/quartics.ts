// Four names at a time, as their generating polynomial: a quarter of the memory traffic, and fewer operations.
import { Lanes, WIDTH, add, mul, splat, sub } from "./lanes";
import { high, low } from "./band";
import { at, put } from "./vectors";

/** The entries that each four names take: the chances that 0 to 4 of them default. */
const QUARTIC: i32 = 5;

/**
 * `probabilities` is 0 past `rows`, up to a multiple of four. The results go through memory, since V8 would otherwise
 * move their arithmetic into the loop that uses them, and repeat it for every state.
 */
export function writeQuartics(probabilities: usize, rows: i32, out: usize): void {
  for (let row = 0; row < rows; row += 4, out += QUARTIC * WIDTH) {
    const q0 = at(probabilities, row);
    const q1 = at(probabilities, row + 1);
    const q2 = at(probabilities, row + 2);
    const q3 = at(probabilities, row + 3);
    const p0 = sub(splat(1), q0);
    const p1 = sub(splat(1), q1);
    const p2 = sub(splat(1), q2);
    const p3 = sub(splat(1), q3);
    const a0 = mul(p0, p1);
    const a1 = add(mul(q0, p1), mul(q1, p0));
    const a2 = mul(q0, q1);
    const b0 = mul(p2, p3);
    const b1 = add(mul(q2, p3), mul(q3, p2));
    const b2 = mul(q2, q3);
    put(out, 0, mul(a0, b0));
    put(out, 1, add(mul(a0, b1), mul(a1, b0)));
    put(out, 2, add(add(mul(a0, b2), mul(a2, b0)), mul(a1, b1)));
    put(out, 3, add(mul(a1, b2), mul(a2, b1)));
    put(out, 4, mul(a2, b2));
  }
}

/** Where the quartic of the four names from `row` lies. */
export function quarticOf(quartics: usize, row: i32): usize {
  return quartics + (row >> 2) * QUARTIC * WIDTH;
}

/** Multiplies the band of a distribution, which is already widened, by a quartic. */
export function addFourNames(distribution: usize, quartic: usize): void {
  const c0 = at(quartic, 0);
  const c1 = at(quartic, 1);
  const c2 = at(quartic, 2);
  const c3 = at(quartic, 3);
  const c4 = at(quartic, 4);
  // What earlier states have already contributed to the next four.
  let next1 = splat(0);
  let next2 = next1;
  let next3 = next1;
  let next4 = next1;
  for (let state = distribution + low * WIDTH, last = distribution + high * WIDTH; state <= last; state += WIDTH) {
    const mass = load<Lanes>(state);
    store<Lanes>(state, add(next1, mul(c0, mass)));
    next1 = add(next2, mul(c1, mass));
    next2 = add(next3, mul(c2, mass));
    next3 = add(next4, mul(c3, mass));
    next4 = mul(c4, mass);
  }
}

/** Carries states `from` to `to` of a payoff back through four names. */
export function removeFourNames(payoff: usize, quartic: usize, from: i32, to: i32): void {
  const c0 = at(quartic, 0);
  const c1 = at(quartic, 1);
  const c2 = at(quartic, 2);
  const c3 = at(quartic, 3);
  const c4 = at(quartic, 4);
  for (let state = payoff + from * WIDTH, last = payoff + to * WIDTH; state <= last; state += WIDTH) {
    const near = add(mul(c0, load<Lanes>(state)), mul(c1, load<Lanes>(state, WIDTH)));
    const far = add(mul(c2, load<Lanes>(state, 2 * WIDTH)), mul(c3, load<Lanes>(state, 3 * WIDTH)));
    store<Lanes>(state, add(add(near, far), mul(c4, load<Lanes>(state, 4 * WIDTH))));
  }
}
