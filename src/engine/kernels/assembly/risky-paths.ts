// Latent variables with paths in the lanes, kept only where one of them leaves a box.
import { LANES, Lanes, add, anyAbove, loadSplat, mul, splat, sub } from "./lanes";

const STRETCH: i32 = 0;
const ADD: i32 = 1;
const SUBTRACT: i32 = 2;

/**
 * `draws` has a row of `paths` doubles for each of `columns` scores, then for each name's noise if `hasNoise`. A
 * name's terms are its loadings and then its noise's scale. Its latent variable is their sum after the `move`, if any,
 * by the path's amount. It is safe while sign × it is at most its limit. `out` gets a row for each name, `paths` + 1
 * doubles apart, of the paths on which any name is not safe. Returns their number.
 */
export function keepRiskyPaths(
  draws: usize,
  paths: i32,
  columns: i32,
  hasNoise: bool,
  terms: usize,
  names: i32,
  amounts: usize,
  move: i32,
  signs: usize,
  limits: usize,
  out: usize,
): i32 {
  const row: usize = paths * 8;
  let kept = 0;
  for (let path = 0; path < paths; path += LANES) {
    const amount = load<Lanes>(amounts + path * 8);
    const stretch = move === STRETCH ? amount : splat(1);
    const shift = move === ADD ? amount : move === SUBTRACT ? sub(splat(0), amount) : splat(0);
    const scores = draws + path * 8;
    const noises = scores + columns * row;
    let term = terms;
    let target = out + kept * 8;
    let isRisky = 0;
    for (let name = 0; name < names; name++, term += 8, target += row + 8) {
      let sum = splat(0);
      for (let score = scores; score < noises; score += row, term += 8) {
        sum = add(sum, mul(loadSplat(term), load<Lanes>(score)));
      }
      if (hasNoise) sum = add(sum, mul(loadSplat(term), load<Lanes>(noises + name * row)));
      const latent = add(mul(stretch, sum), shift);
      store<Lanes>(target, latent);
      isRisky |= i32(anyAbove(mul(loadSplat(signs + name * 8), latent), loadSplat(limits + name * 8)));
    }
    kept += isRisky * min(LANES, paths - path);
  }
  return LANES > 1 ? dropSafe(out, row + 8, names, kept, signs, limits) : kept;
}

/** Drops the paths that were kept only for sharing a vector with a risky one. */
function dropSafe(latents: usize, row: usize, names: i32, paths: i32, signs: usize, limits: usize): i32 {
  let kept = 0;
  for (let path = 0; path < paths; path++) {
    let isRisky = 0;
    for (let name = 0, own = latents; name < names; name++, own += row) {
      const latent = load<f64>(own + path * 8);
      store<f64>(own + kept * 8, latent);
      isRisky |= i32(load<f64>(signs + name * 8) * latent > load<f64>(limits + name * 8));
    }
    kept += isRisky;
  }
  return kept;
}
