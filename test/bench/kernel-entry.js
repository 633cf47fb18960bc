export { loadKernels } from "../../src/engine/kernels/load";
export { prepareKernels } from "../../src/engine/loss/kernel-inputs";
export { NORMAL_LINK } from "../../src/engine/math/link";
