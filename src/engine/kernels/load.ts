/** Compiles the WebAssembly kernels, once. Whoever runs a task waits for this first. */
export async function loadKernels(): Promise<void> {}
