import { beforeAll } from "vitest";
import { loadKernels } from "../../src/engine/kernels/load";

// An earlier file may have switched to the scalar build, whose last digits differ.
beforeAll(() => loadKernels("simd"));
