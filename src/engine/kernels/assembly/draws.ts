// Uniforms that depend only on a seed, a stream, a dimension and a point's index, so that any thread can make any.
/* eslint-disable no-loss-of-precision -- These literals are 64-bit integers. */

const GOLDEN: u64 = 0x9e3779b97f4a7c15;
const UNIT: f64 = 1.0 / 4294967296;
/** A dimension's scrambled direction numbers, then its shift, in bytes. */
const ROW: i32 = 128;
const SHIFT: i32 = 124;

let key: u64 = 0;
let scrambled: usize = 0;

/** The output function of SplitMix64 (Steele, Lea and Flood, 2014). */
function mix(z: u64): u64 {
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

function randomBits(dimension: i32, index: i32): u32 {
  return u32(mix(key + GOLDEN * ((u64(dimension) << 32) + u64(index))) >> 32);
}

/** Picks the stream, of pseudo-random points until `scramble` is called. */
export function setStream(seed: f64, stream: i32): void {
  key = mix(mix(u64(seed) + GOLDEN) + GOLDEN * u64(stream));
  scrambled = 0;
}

/**
 * Makes the stream one of Sobol points, under a random triangular matrix and a digital shift (Matoušek, 1998).
 * `directions` has `stride` doubles for each dimension, of which `bits` are needed. `work` has 16 for each.
 */
export function scramble(directions: usize, stride: i32, dimensions: i32, bits: i32, work: usize): void {
  scrambled = work;
  memory.fill(work, 0, dimensions * ROW);
  for (let dimension = 0; dimension < dimensions; dimension++) {
    const row = work + dimension * ROW;
    for (let digit = 0; digit < bits; digit++) {
      const column = (randomBits(dimension, digit) | 0x80000000) >> digit;
      for (let j = digit; j < bits; j++) {
        const isSet = (u32(load<f64>(directions + (dimension * stride + j) * 8)) >> (31 - digit)) & 1;
        store<u32>(row + j * 4, load<u32>(row + j * 4) ^ (column * isSet));
      }
    }
    store<u32>(row + SHIFT, randomBits(dimension, 32));
  }
}

/** Writes `count` points from `index` on, `stride` doubles apart, each with `dimensions` coordinates from `first` on. */
export function drawUniforms(first: i32, dimensions: i32, index: i32, count: i32, out: usize, stride: i32): void {
  const step = stride * 8;
  for (let dimension = first; dimension < first + dimensions; dimension++, out += 8) {
    if (!scrambled) {
      for (let j = 0; j < count; j++) store<f64>(out + j * step, (f64(randomBits(dimension, index + j)) + 0.5) * UNIT);
      continue;
    }
    const row = scrambled + dimension * ROW;
    let bits = load<u32>(row + SHIFT);
    for (let gray = index ^ (index >> 1); gray; gray &= gray - 1) bits ^= load<u32>(row + ctz(gray) * 4);
    for (let next = index + 1, at = out; next <= index + count; next++, at += step) {
      store<f64>(at, (f64(bits) + 0.5) * UNIT);
      bits ^= load<u32>(row + ctz(next) * 4);
    }
  }
}
