// Arrays of `Lanes`, addressed by index.
import { LANES, Lanes, WIDTH, add, mul, splat, sub, total } from "./lanes";

export function at(array: usize, index: i32): Lanes {
  return load<Lanes>(array + index * WIDTH);
}

export function put(array: usize, index: i32, value: Lanes): void {
  store<Lanes>(array + index * WIDTH, value);
}

export function addTo(array: usize, index: i32, value: Lanes): void {
  put(array, index, add(at(array, index), value));
}

export function clear(array: usize, count: i32): void {
  memory.fill(array, 0, count * WIDTH);
}

/** (1 − chance) × without + chance × given. */
export function mix(without: Lanes, given: Lanes, chance: Lanes): Lanes {
  return add(without, mul(chance, sub(given, without)));
}

/** Consecutive doubles of a plain array, one in each lane. */
export function lanesFrom(doubles: usize, index: i32): Lanes {
  return load<Lanes>(doubles + index * 8);
}

/** target[k] += weight × source[k], from `low` to `high`. */
export function addScaled(target: usize, source: usize, weight: Lanes, low: i32, high: i32): void {
  for (let k = low; k <= high; k++) addTo(target, k, mul(weight, at(source, k)));
}

/** Adds up the lanes of each entry, in place, leaving a plain array of doubles. */
export function collapse(array: usize, count: i32): void {
  if (LANES > 1) for (let k = 0; k < count; k++) store<f64>(array + k * 8, total(at(array, k)));
}

/** (1 + x/64)⁶⁴. */
export function nearlyExp(x: Lanes): Lanes {
  const root = add(splat(1), mul(x, splat(1.0 / 64)));
  const second = mul(root, root);
  const fourth = mul(second, second);
  const eighth = mul(fourth, fourth);
  const sixteenth = mul(eighth, eighth);
  const half = mul(sixteenth, sixteenth);
  return mul(half, half);
}
