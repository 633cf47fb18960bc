// The generating function Π (1 − q + q zᵘ) of a loss at the roots of unity, for a Fourier transform to invert.
import { LANES, WIDTH, add, loadSplat, mul, splat, sub } from "./lanes";
import { conditionalProbabilities, probabilitiesAndRates, rows } from "./conditional";
import { addNode, nodes, pointsFrom } from "./nodes";
import { fractionOf, outcomes, unitsOf } from "./steps";
import { at, collapse, put } from "./vectors";

/** Writes the function, and the flow's, at root `frequency` of `size`, as real and imaginary parts. */
function evaluate(frequency: i32, size: i32, roots: usize, probabilities: usize, rates: usize, out: usize): void {
  let real = splat(1);
  let imaginary = splat(0);
  let flowReal = imaginary;
  let flowImaginary = imaginary;
  for (let first = 0; first < rows; first += outcomes) {
    let nameReal = sub(splat(1), at(probabilities, first + outcomes - 1));
    let nameImaginary = splat(0);
    let below = splat(0);
    for (let row = first; row < first + outcomes; row++) {
      const q = sub(at(probabilities, row), below);
      const further = mul(q, fractionOf(row));
      const nearer = sub(q, further);
      const near = roots + ((unitsOf(row) * frequency) & (size - 1)) * 16;
      const far = roots + (((unitsOf(row) + 1) * frequency) & (size - 1)) * 16;
      nameReal = add(nameReal, add(mul(nearer, loadSplat(near)), mul(further, loadSplat(far))));
      nameImaginary = add(nameImaginary, add(mul(nearer, loadSplat(near + 8)), mul(further, loadSplat(far + 8))));
      below = at(probabilities, row);
    }
    if (rates) {
      const rate = at(rates, first);
      const turned = add(sub(mul(flowReal, nameReal), mul(flowImaginary, nameImaginary)), mul(rate, real));
      flowImaginary = add(add(mul(flowReal, nameImaginary), mul(flowImaginary, nameReal)), mul(rate, imaginary));
      flowReal = turned;
    }
    const product = sub(mul(real, nameReal), mul(imaginary, nameImaginary));
    imaginary = add(mul(real, nameImaginary), mul(imaginary, nameReal));
    real = product;
  }
  put(out, 0, real);
  put(out, 1, imaginary);
  put(out, size + 2, flowReal);
  put(out, size + 3, flowImaginary);
}

/**
 * Writes four half spectra of `size` + 2 entries to `out`: the sums and checks of the loss, then of the flow.
 * `size` is a power of two, `roots` holds exp(−2πik / size), and `work` holds 3 × rows + 2 × size + 4 entries.
 */
export function sumGenerating(size: i32, roots: usize, withFlow: bool, work: usize, out: usize): void {
  const probabilities = work + rows * WIDTH;
  const rates = probabilities + rows * WIDTH;
  const spectrum = rates + rows * WIDTH;
  const stride = (size + 2) * WIDTH;
  for (let node = 0; node < nodes; node += LANES) {
    if (withFlow) probabilitiesAndRates(pointsFrom(node), probabilities, rates, work);
    else conditionalProbabilities(pointsFrom(node), probabilities, work);
    for (let frequency = 0; 2 * frequency <= size; frequency++) {
      evaluate(frequency, size, roots, probabilities, withFlow ? rates : 0, spectrum + 2 * frequency * WIDTH);
    }
    addNode(node, spectrum, 0, size + 1, out, out + stride);
    addNode(node, spectrum + stride, 0, size + 1, out + 2 * stride, out + 3 * stride);
  }
  collapse(out, 4 * (size + 2));
}
