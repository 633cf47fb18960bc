// One double at a time, for hosts without SIMD. `lanes.ts` describes these exports.

export type Lanes = f64;

export const LANES: i32 = 1;
export const WIDTH: usize = 8;

export function splat(x: f64): Lanes {
  return x;
}

export function add(a: Lanes, b: Lanes): Lanes {
  return a + b;
}

export function sub(a: Lanes, b: Lanes): Lanes {
  return a - b;
}

export function mul(a: Lanes, b: Lanes): Lanes {
  return a * b;
}

export function div(a: Lanes, b: Lanes): Lanes {
  return a / b;
}

export function clamp(x: Lanes, low: Lanes, high: Lanes): Lanes {
  return x < low ? low : x > high ? high : x;
}

export function larger(a: Lanes, b: Lanes): Lanes {
  return a < b ? b : a;
}

export function logarithm(x: Lanes): Lanes {
  return Math.log(x);
}

export function exponential(x: Lanes): Lanes {
  return Math.exp(x);
}

export function total(x: Lanes): f64 {
  return x;
}

export function anyAbove(x: Lanes, limit: Lanes): bool {
  return x > limit;
}

export function allWithin(x: Lanes, limit: Lanes): bool {
  return x <= limit;
}

export function loadSplat(address: usize): Lanes {
  return load<f64>(address);
}

export function octaves(y: Lanes): Lanes {
  const bits = reinterpret<i64>(abs(y) + 1);
  const mantissa = reinterpret<f64>((bits & 0xfffffffffffff) | reinterpret<i64>(1.0));
  return copysign(f64((bits >> 52) - 1024) + mantissa, y);
}

export function lookUp(table: usize, position: Lanes, rounder: Lanes): Lanes {
  const rounded = position + rounder;
  const rest = position - (rounded - rounder);
  const piece = table + (i32(reinterpret<i64>(rounded)) << 6);
  return alternateTerms(piece, rest * rest) + rest * alternateTerms(piece + 8, rest * rest);
}

function alternateTerms(first: usize, square: f64): f64 {
  const high = load<f64>(first, 32) + square * load<f64>(first, 48);
  return load<f64>(first) + square * (load<f64>(first, 16) + square * high);
}

export function ifBelow(a: Lanes, b: Lanes, yes: Lanes, no: Lanes): Lanes {
  return a < b ? yes : no;
}

export function product(x: Lanes): f64 {
  return x;
}

export function xor(a: Lanes, b: Lanes): Lanes {
  return reinterpret<f64>(reinterpret<u64>(a) ^ reinterpret<u64>(b));
}

export function lookUpByBits(table: usize, x: Lanes, half: Lanes): Lanes {
  const bits = reinterpret<u64>(x);
  const rest = reinterpret<f64>(((bits << 16) >> 12) | reinterpret<u64>(1.0)) - 3 * half;
  const piece = table + (i32(bits >> 48) << 6);
  return alternateTerms(piece, rest * rest) + rest * alternateTerms(piece + 8, rest * rest);
}
