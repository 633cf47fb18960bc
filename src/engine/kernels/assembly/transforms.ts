// The Laplace transform Π (1 + q z)^count of a sum of defaults, z = exp(−s × amount) − 1, at s = damping + i m frequency.
import { LANES, Lanes, WIDTH, add, div, loadSplat, mul, splat, sub } from "./lanes";
import { conditionalProbabilities, probabilitiesAndRates, rows } from "./conditional";
import { addNode, nodes, pointsFrom } from "./nodes";
import { at, collapse, put } from "./vectors";

let waves: i32 = 0;
let table: usize = 0;
let rowBlock: usize = 0;

/**
 * Tabulates z for m below `count`, wave after wave. `block` holds, for each row, exp(−damping × amount), the cosine and
 * sine of frequency × amount, and its count. `out` has room for 2 × count × rows doubles.
 */
export function setWaves(count: i32, block: usize, out: usize): void {
  waves = count;
  table = out;
  rowBlock = block;
  for (let row = 0; row < rows; row++) {
    const cosine = load<f64>(block + 32 * row, 8);
    const sine = load<f64>(block + 32 * row, 16);
    let real = load<f64>(block + 32 * row);
    let imaginary = 0.0;
    for (let z = out + 16 * row, m = 0; m < count; m++, z += 16 * rows) {
      store<f64>(z, real - 1);
      store<f64>(z, imaginary, 8);
      const turned = real * cosine + imaginary * sine;
      imaginary = imaginary * cosine - real * sine;
      real = turned;
    }
  }
}

function multiplyAt(target: usize, real: Lanes, imaginary: Lanes): void {
  const oldReal = at(target, 0);
  const oldImaginary = at(target, 1);
  put(target, 0, sub(mul(oldReal, real), mul(oldImaginary, imaginary)));
  put(target, 1, add(mul(oldReal, imaginary), mul(oldImaginary, real)));
}

/** Two waves at a time, since one product is a chain that the processor cannot overlap. */
function multiplyTwoWaves(probabilities: usize, z: usize, target: usize, one: Lanes): void {
  let real = one;
  let imaginary = sub(one, one);
  let nextReal = one;
  let nextImaginary = imaginary;
  const stride = 16 * rows;
  for (let p = probabilities, end = probabilities + rows * WIDTH; p < end; p += WIDTH, z += 16) {
    const q = load<Lanes>(p);
    const a = add(one, mul(q, loadSplat(z)));
    const b = mul(q, loadSplat(z + 8));
    const c = add(one, mul(q, loadSplat(z + stride)));
    const d = mul(q, loadSplat(z + stride + 8));
    const product = sub(mul(real, a), mul(imaginary, b));
    imaginary = add(mul(real, b), mul(imaginary, a));
    real = product;
    const nextProduct = sub(mul(nextReal, c), mul(nextImaginary, d));
    nextImaginary = add(mul(nextReal, d), mul(nextImaginary, c));
    nextReal = nextProduct;
  }
  multiplyAt(target, real, imaginary);
  multiplyAt(target + 2 * WIDTH, nextReal, nextImaginary);
}

/** Each row's factor to the power of its count, by squaring. */
function multiplyPowers(probabilities: usize, z: usize, target: usize, one: Lanes): void {
  for (let row = 0; row < rows; row++, z += 16) {
    let real = add(one, mul(at(probabilities, row), loadSplat(z)));
    let imaginary = mul(at(probabilities, row), loadSplat(z + 8));
    for (let count = i32(load<f64>(rowBlock + 32 * row, 24)); count > 0; count >>= 1) {
      if (count & 1) multiplyAt(target, real, imaginary);
      const square = sub(mul(real, real), mul(imaginary, imaginary));
      imaginary = mul(add(real, real), imaginary);
      real = square;
    }
  }
}

/**
 * Multiplies the transforms at `out` by these rows'. It holds a real and an imaginary entry for each wave, whose number
 * is even, for each group of nodes. `work` holds 2 × rows entries.
 */
export function multiplyTransforms(hasCounts: bool, unit: f64, work: usize, out: usize): void {
  const probabilities = work + rows * WIDTH;
  const one = splat(unit);
  for (let node = 0; node < nodes; node += LANES, out += 2 * waves * WIDTH) {
    conditionalProbabilities(pointsFrom(node), probabilities, work);
    for (let m = 0; m < waves; m += hasCounts ? 1 : 2) {
      if (hasCounts) multiplyPowers(probabilities, table + 16 * rows * m, out + 2 * m * WIDTH, one);
      else multiplyTwoWaves(probabilities, table + 16 * rows * m, out + 2 * m * WIDTH, one);
    }
  }
}

/**
 * For one loan of each row: a payoff's slope by its own default probability, the rise if it defaults now, and a second
 * payoff's mean where it defaults. `weights` holds both payoffs' weights times the whole transform, as four entries
 * for each wave and group of nodes. `out` gets three sums for each row, then their checks. `work` holds 6 × rows.
 */
export function sumTransformSlopes(weights: usize, work: usize, out: usize): void {
  const probabilities = work + rows * WIDTH;
  const rates = probabilities + rows * WIDTH;
  const found = rates + rows * WIDTH;
  const one = splat(1);
  for (let node = 0; node < nodes; node += LANES, weights += 4 * waves * WIDTH) {
    probabilitiesAndRates(pointsFrom(node), probabilities, rates, work);
    for (let row = 0; row < rows; row++) {
      const q = at(probabilities, row);
      let rise = splat(0);
      let share = rise;
      for (let m = 0, z = table + 16 * row; m < waves; m++, z += 16 * rows) {
        const x = loadSplat(z);
        const y = loadSplat(z + 8);
        const a = add(one, mul(q, x));
        const b = mul(q, y);
        // The loan's own factor is divided out. It is in the weights too, so a small one costs no digits.
        const inverse = div(one, add(add(mul(a, a), mul(b, b)), splat(1e-300)));
        const real = add(mul(x, a), mul(y, b));
        const imaginary = sub(mul(y, a), mul(x, b));
        const weight = weights + 4 * m * WIDTH;
        rise = add(rise, mul(inverse, sub(mul(at(weight, 0), real), mul(at(weight, 1), imaginary))));
        share = add(share, mul(inverse, sub(mul(at(weight, 2), add(real, a)), mul(at(weight, 3), sub(imaginary, b)))));
      }
      put(found, 3 * row, mul(rise, at(rates, row)));
      put(found, 3 * row + 1, mul(rise, sub(one, q)));
      put(found, 3 * row + 2, mul(share, q));
    }
    addNode(node, found, 0, 3 * rows - 1, out, out + 3 * rows * WIDTH);
  }
  collapse(out, 6 * rows);
}
