// Sums over the points of a sample. Each series is a row of `points` doubles, a multiple of four times the lanes.
import { Lanes, WIDTH, add, loadSplat, mul, splat, sub, total } from "./lanes";

/**
 * Writes |L⁻¹x|² for each point x to `squares`, and overwrites the series with L⁻¹x. `lower` holds the rows of L, each
 * up to its diagonal entry, which is inverted.
 */
export function sumWhitenedSquares(series: usize, size: i32, points: i32, lower: usize, squares: usize): void {
  const row: usize = points * 8;
  memory.fill(squares, 0, row);
  // Four vectors at a time, so that each subtraction need not wait for the one before.
  for (let place: usize = 0; place < row; place += 4 * WIDTH) {
    let entry = lower;
    for (let own = series + place, end = own + size * row; own < end; own += row, entry += 8) {
      let first = load<Lanes>(own);
      let second = load<Lanes>(own, WIDTH);
      let third = load<Lanes>(own, 2 * WIDTH);
      let fourth = load<Lanes>(own, 3 * WIDTH);
      for (let earlier = series + place; earlier < own; earlier += row, entry += 8) {
        const factor = loadSplat(entry);
        first = sub(first, mul(factor, load<Lanes>(earlier)));
        second = sub(second, mul(factor, load<Lanes>(earlier, WIDTH)));
        third = sub(third, mul(factor, load<Lanes>(earlier, 2 * WIDTH)));
        fourth = sub(fourth, mul(factor, load<Lanes>(earlier, 3 * WIDTH)));
      }
      const scale = loadSplat(entry);
      keep(own, squares + place, mul(scale, first));
      keep(own + WIDTH, squares + place + WIDTH, mul(scale, second));
      keep(own + 2 * WIDTH, squares + place + 2 * WIDTH, mul(scale, third));
      keep(own + 3 * WIDTH, squares + place + 3 * WIDTH, mul(scale, fourth));
    }
  }
}

function keep(address: usize, square: usize, value: Lanes): void {
  store<Lanes>(address, value);
  store<Lanes>(square, add(load<Lanes>(square), mul(value, value)));
}

/** Writes Σ weight × x xᵀ to `out`, each row up to its diagonal entry. `work` has room for one series. */
export function sumScatter(series: usize, size: i32, points: i32, weights: usize, work: usize, out: usize): void {
  const row: usize = points * 8;
  for (let own = series, end = own + size * row; own < end; own += row) {
    for (let place: usize = 0; place < row; place += WIDTH) {
      store<Lanes>(work + place, mul(load<Lanes>(weights + place), load<Lanes>(own + place)));
    }
    for (let other = series; other <= own; other += row, out += 8) {
      let even = splat(0);
      let odd = even;
      for (let place: usize = 0; place < row; place += 2 * WIDTH) {
        even = add(even, mul(load<Lanes>(work + place), load<Lanes>(other + place)));
        odd = add(odd, mul(load<Lanes>(work + place, WIDTH), load<Lanes>(other + place, WIDTH)));
      }
      store<f64>(out, total(add(even, odd)));
    }
  }
}
