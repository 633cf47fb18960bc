// Two doubles at a time. The build without SIMD swaps in `scalar-lanes.ts`, so each kernel is written once.

export type Lanes = v128;

export const LANES: i32 = 2;
/** The size of `Lanes` in bytes. */
export const WIDTH: usize = 16;

export function splat(x: f64): Lanes {
  return f64x2.splat(x);
}

export function add(a: Lanes, b: Lanes): Lanes {
  return f64x2.add(a, b);
}

export function sub(a: Lanes, b: Lanes): Lanes {
  return f64x2.sub(a, b);
}

export function mul(a: Lanes, b: Lanes): Lanes {
  return f64x2.mul(a, b);
}

export function div(a: Lanes, b: Lanes): Lanes {
  return f64x2.div(a, b);
}

export function clamp(x: Lanes, low: Lanes, high: Lanes): Lanes {
  return f64x2.pmin(f64x2.pmax(x, low), high);
}

export function larger(a: Lanes, b: Lanes): Lanes {
  return f64x2.pmax(a, b);
}

export function logarithm(x: Lanes): Lanes {
  return f64x2(Math.log(f64x2.extract_lane(x, 0)), Math.log(f64x2.extract_lane(x, 1)));
}

export function exponential(x: Lanes): Lanes {
  return f64x2(Math.exp(f64x2.extract_lane(x, 0)), Math.exp(f64x2.extract_lane(x, 1)));
}

export function total(x: Lanes): f64 {
  return f64x2.extract_lane(x, 0) + f64x2.extract_lane(x, 1);
}

export function anyAbove(x: Lanes, limit: Lanes): bool {
  return v128.any_true(f64x2.gt(x, limit));
}

/** False for NaN. */
export function allWithin(x: Lanes, limit: Lanes): bool {
  return i64x2.all_true(f64x2.le(x, limit));
}

/** The same double in every lane, from memory. */
export function loadSplat(address: usize): Lanes {
  return v128.load64_splat(address);
}

/** ±log₂(1 + |y|), exact at powers of two and straight between them. */
export function octaves(y: Lanes): Lanes {
  const size = add(f64x2.abs(y), splat(1));
  const mantissa = v128.or(v128.and(size, i64x2.splat(0xfffffffffffff)), splat(1));
  const exponent = sub(v128.or(i64x2.shr_u(size, 52), splat(2 ** 52)), splat(2 ** 52 + 1024));
  return v128.or(add(exponent, mantissa), v128.and(y, splat(-0)));
}

/**
 * The polynomial of degree 7 at `table` + 64 × round(position), evaluated at the rest of `position`. Adding `rounder`,
 * 1.5 × 2⁵², rounds a double to a whole number, which is then its low 32 bits.
 */
export function lookUp(table: usize, position: Lanes, rounder: Lanes): Lanes {
  const rounded = add(position, rounder);
  const rest = sub(position, sub(rounded, rounder));
  const square = mul(rest, rest);
  const first = evenAndOdd(table + (i32x4.extract_lane(rounded, 0) << 6), f64x2.shuffle(square, square, 0, 0));
  const second = evenAndOdd(table + (i32x4.extract_lane(rounded, 2) << 6), f64x2.shuffle(square, square, 1, 1));
  return add(f64x2.shuffle(first, second, 0, 2), mul(rest, f64x2.shuffle(first, second, 1, 3)));
}

/** One lane's even and odd halves side by side, since there is no instruction that gathers from two addresses. */
function evenAndOdd(piece: usize, square: Lanes): Lanes {
  const high = add(v128.load(piece, 32), mul(square, v128.load(piece, 48)));
  return add(v128.load(piece), mul(square, add(v128.load(piece, 16), mul(square, high))));
}

/** `yes` in the lanes where a < b, and `no` in the others. */
export function ifBelow(a: Lanes, b: Lanes, yes: Lanes, no: Lanes): Lanes {
  return v128.bitselect(yes, no, f64x2.lt(a, b));
}

export function product(x: Lanes): f64 {
  return f64x2.extract_lane(x, 0) * f64x2.extract_lane(x, 1);
}

export function xor(a: Lanes, b: Lanes): Lanes {
  return v128.xor(a, b);
}

/**
 * As `lookUp`, with a piece for each sixteenth of an octave of a positive x: the one that its leading 16 bits count.
 * `half` is ½, which V8 would build anew on every call if it were a constant.
 */
export function lookUpByBits(table: usize, x: Lanes, half: Lanes): Lanes {
  const one = add(half, half);
  const rest = sub(v128.or(i64x2.shr_u(i64x2.shl(x, 16), 12), one), add(one, half));
  const square = mul(rest, rest);
  const first = evenAndOdd(table + (i32(i16x8.extract_lane_u(x, 3)) << 6), f64x2.shuffle(square, square, 0, 0));
  const second = evenAndOdd(table + (i32(i16x8.extract_lane_u(x, 7)) << 6), f64x2.shuffle(square, square, 1, 1));
  return add(f64x2.shuffle(first, second, 0, 2), mul(rest, f64x2.shuffle(first, second, 1, 3)));
}
