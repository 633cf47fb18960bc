import FFT from "fft.js";
import { Refusal } from "../errors";
import { remember } from "../math/remember";
import { prepareKernels, storeSteps } from "./kernel-inputs";
import type { Lattice } from "./lattice";
import type { Convolver } from "./recursion";

const LARGEST_TRANSFORM = 2 ** 18;

const transformOf = remember((size: number) => {
  const angleOf = (j: number): number => (-2 * Math.PI * (j >> 1)) / size;
  const roots = Float64Array.from({ length: 2 * size }, (_, j) => (j % 2 ? Math.sin : Math.cos)(angleOf(j)));
  return { fft: new FFT(size), roots };
}, 2);

/** A transform wraps around, so it must hold every state. */
function sizeFor({ span }: Lattice): number {
  if (span > LARGEST_TRANSFORM) {
    throw new Refusal({
      argument: "method",
      problem:
        `fft needs all ${span.toLocaleString("en-US")} possible losses, and is limited to ` +
        `${LARGEST_TRANSFORM.toLocaleString("en-US")}.`,
      remedies: ["integrate"],
    });
  }
  return Math.max(4, 2 ** Math.ceil(Math.log2(span)));
}

/** Inverts the generating function, which is summed over the nodes first (Laurent and Gregory, 2002). */
export const FOURIER: Convolver = {
  cost: (lattice) => 2 * lattice.units.length * sizeFor(lattice),

  sum(lattice, factor, nodes, _tolerance, speeds) {
    const size = sizeFor(lattice);
    const { fft, roots } = transformOf(size);
    const workspace = prepareKernels(factor, nodes, speeds);
    storeSteps(workspace, lattice);
    const work = workspace.zeros(3 * lattice.units.length + 2 * size + 4);
    const out = workspace.zeros(4 * (size + 2));
    workspace.kernels.sumGenerating(size, workspace.store(roots), speeds !== undefined, work, out);

    const blocks: number[] = [];
    const [spectrum, masses] = [fft.createComplexArray(), fft.createComplexArray()];
    for (let block = 0; block < (speeds ? 4 : 2); block++) {
      workspace.view(out + 8 * block * (size + 2), size + 2).forEach((part, j) => (spectrum[j] = part));
      fft.completeSpectrum(spectrum);
      fft.inverseTransform(masses, spectrum);
      for (let state = 0; state < lattice.states; state++) blocks.push(masses[2 * state]);
    }
    const weight = nodes.weights.reduce((sum, each) => sum + each, 0);
    return { blocks, start: 0, stride: lattice.states, lost: weight * Number.EPSILON * Math.sqrt(size) };
  },
};
