// Uniforms that depend only on a seed, a stream, a dimension and a point's index, so that any thread can make any.
/* eslint-disable no-loss-of-precision -- These literals are 64-bit integers. */
import { LANES, Lanes, splat, sub, xor } from "./lanes";

const GOLDEN: u64 = 0x9e3779b97f4a7c15;
/** The double 1 + 2⁻³³. With 32 bits set above its last, it is 1 + a uniform that is neither 0 nor 1. */
const ONE_AND_A_BIT: u64 = 0x3ff0000000080000;

let key: u64 = 0;
/** A row of shifts, then a row for each scrambled direction number, as the bits of doubles. */
let scrambled: usize = 0;
let rowBytes: i32 = 0;

/** The output function of SplitMix64 (Steele, Lea and Flood, 2014). */
function mix(z: u64): u64 {
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

/** Picks the stream, of pseudo-random points until `scramble` is called. */
export function setStream(seed: f64, stream: i32): void {
  key = mix(mix(u64(seed) + GOLDEN) + GOLDEN * u64(stream));
  scrambled = 0;
}

function startOf(dimension: i32): u64 {
  return key + GOLDEN * (u64(dimension) << 32);
}

/**
 * Makes the stream one of Sobol points, under a random triangular matrix and a digital shift (Matoušek, 1998).
 * `directions` has `stride` doubles for each dimension, of which `bits` are needed. `work` has a row more than that,
 * of `dimensions` + 1 doubles each.
 */
export function scramble(directions: usize, stride: i32, dimensions: i32, bits: i32, work: usize): void {
  scrambled = work;
  rowBytes = 8 * (dimensions + 1);
  memory.fill(work, 0, (bits + 1) * rowBytes);
  for (let dimension = 0; dimension < dimensions; dimension++, work += 8, directions += stride * 8) {
    let counter = startOf(dimension);
    store<u64>(work, ((mix(counter) >> 32) << 20) | ONE_AND_A_BIT);
    for (let digit = 0; digit < bits; digit++) {
      const column = (((mix((counter += GOLDEN)) >> 32) | 0x80000000) >> digit) << 20;
      for (let j = digit; j < bits; j++) {
        const isSet = (u64(i64(load<f64>(directions + j * 8))) >> (31 - digit)) & 1;
        store<u64>(work + (j + 1) * rowBytes, load<u64>(work + (j + 1) * rowBytes) ^ (column * isSet));
      }
    }
  }
}

function drawRandom(first: i32, dimensions: i32, index: i32, count: i32, out: usize, step: i32): void {
  for (let dimension = first; dimension < first + dimensions; dimension++, out += 8) {
    let counter = startOf(dimension) + GOLDEN * u64(index);
    for (let at = out, end = out + count * step; at < end; at += step, counter += GOLDEN) {
      store<f64>(at, reinterpret<f64>(((mix(counter) >> 32) << 20) | ONE_AND_A_BIT) - 1);
    }
  }
}

/** In Gray code order. The last lane may spill into the double after a point, so those lanes are written first. */
function drawSobol(first: i32, dimensions: i32, index: i32, count: i32, out: usize, step: i32): void {
  const row = rowBytes;
  const one = splat(1);
  for (let place = (dimensions - 1) & -LANES; place >= 0; place -= LANES) {
    const directions = scrambled + row + (first + place) * 8;
    let bits = load<Lanes>(directions - row);
    for (let gray = index ^ (index >> 1); gray; gray &= gray - 1) {
      bits = xor(bits, load<Lanes>(directions + ctz(gray) * row));
    }
    for (let next = index + 1, at = out + place * 8; next <= index + count; next++, at += step) {
      store<Lanes>(at, sub(bits, one));
      bits = xor(bits, load<Lanes>(directions + ctz(next) * row));
    }
  }
}

/**
 * Writes `count` points from `index` on, `stride` doubles apart, each with `dimensions` coordinates from `first` on.
 * The double after a point's last coordinate may be overwritten, unless the next point starts there.
 */
export function drawUniforms(first: i32, dimensions: i32, index: i32, count: i32, out: usize, stride: i32): void {
  if (scrambled) drawSobol(first, dimensions, index, count, out, stride * 8);
  else drawRandom(first, dimensions, index, count, out, stride * 8);
}
