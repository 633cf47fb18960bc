// From uniforms to defaults, for a batch of paths. A path is a row of `width` doubles, with names in the lanes.
import { applyLink } from "./conditional";
import { LANES, add, clamp, div, ifBelow, loadSplat, lookUpByBits, mul, splat, sub } from "./lanes";
import { at, put } from "./vectors";

/** The leading 16 bits of 2⁻³³, where the table of normal scores starts. */
const FIRST_PIECE: i32 = (1023 - 33) * 16;

/** Normal quantiles of uniforms. `table` has those from `least` = 2⁻³³ to `half` = ½, by sixteenths of an octave. */
export function normalScores(table: usize, least: f64, half: f64, uniforms: usize, count: i32, out: usize): void {
  const low = splat(least);
  const middle = splat(half);
  const one = add(middle, middle);
  for (let k = 0; k * LANES < count; k++) {
    const uniform = at(uniforms, k);
    const tail = clamp(clamp(uniform, low, sub(one, uniform)), low, middle);
    const score = lookUpByBits(table - 64 * FIRST_PIECE, tail, middle);
    put(out, k, ifBelow(uniform, middle, score, sub(splat(0), score)));
  }
}

/** centres = scores × loadings, four paths at a time. A path's `columns` scores start `stride` doubles apart. */
export function combineScores(
  loadings: usize,
  columns: i32,
  width: i32,
  scores: usize,
  stride: i32,
  paths: i32,
  centres: usize,
): void {
  const step = stride * 8;
  const row = width * 8;
  for (let k = 0; k * LANES < width; k++) {
    for (let path = 0; path < paths; path += 4) {
      let first = splat(0);
      let second = first;
      let third = first;
      let fourth = first;
      let column = loadings;
      for (let score = scores + path * step, end = score + columns * 8; score < end; score += 8, column += row) {
        const loading = at(column, k);
        first = add(first, mul(loading, loadSplat(score)));
        second = add(second, mul(loading, loadSplat(score + step)));
        third = add(third, mul(loading, loadSplat(score + 2 * step)));
        fourth = add(fourth, mul(loading, loadSplat(score + 3 * step)));
      }
      const out = centres + path * row;
      put(out, k, first);
      put(out + row, k, second);
      put(out + 2 * row, k, third);
      put(out + 3 * row, k, fourth);
    }
  }
}

/** Each name's chance of falling below its threshold: link((threshold − centre) / scale). */
export function chancesBelow(
  thresholds: usize,
  centres: usize,
  scales: usize,
  width: i32,
  paths: i32,
  out: usize,
): void {
  const vectors = width / LANES;
  for (let path = 0, place = 0; path < paths; path++) {
    for (let k = 0; k < vectors; k++, place++) {
      put(out, place, div(sub(at(thresholds, k), at(centres, place)), at(scales, place)));
    }
  }
  applyLink(out, paths * vectors);
}

/**
 * Lists, as 32-bit integers, the names whose value is below its limit, their `places` among the values, and in
 * `ends` where each path's list ends. The rows of `limits` are `stride` doubles apart.
 */
export function listBelow(
  values: usize,
  limits: usize,
  stride: i32,
  names: i32,
  width: i32,
  paths: i32,
  out: usize,
  places: usize,
  ends: usize,
): void {
  for (let path = 0, count = 0; path < paths; path++, values += width * 8, limits += stride * 8) {
    for (let name = 0; name < names; name++) {
      // Writing always and counting sometimes avoids a branch that no processor could predict.
      store<i32>(out + count * 4, name);
      store<i32>(places + count * 4, path * width + name);
      count += i32(load<f64>(values + name * 8) < load<f64>(limits + name * 8));
    }
    store<i32>(ends + path * 4, count);
  }
}
