import { Refusal } from "../errors";
import type { Kernels } from "./exports";
import { SCALAR, SIMD } from "./generated/binaries";
import { Workspace } from "./workspace";

export type KernelBuild = "simd" | "scalar";

let loaded: Workspace | undefined;
let loading: Promise<void> | undefined;

const decode = (base64: string): BufferSource => Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));

async function instantiate(build: KernelBuild | undefined): Promise<void> {
  try {
    const simd = decode(SIMD);
    const chosen = build ?? (WebAssembly.validate(simd) ? "simd" : "scalar");
    const { instance } = await WebAssembly.instantiate(chosen === "simd" ? simd : decode(SCALAR));
    loaded = new Workspace(instance.exports as unknown as Kernels, chosen);
  } catch (error) {
    loading = undefined;
    throw new Refusal({
      problem:
        `Pricing needs WebAssembly, which this host lacks or forbids (${(error as Error).message}). ` +
        "Update Excel or the browser, or ask your administrator to allow it.",
    });
  }
}

/**
 * Compiles the WebAssembly kernels, once, with SIMD where the host has it. Whoever runs a task waits for this first.
 * Tests and benchmarks may name the `build` to switch to.
 */
export function loadKernels(build?: KernelBuild): Promise<void> {
  if (build || !loading) loading = instantiate(build);
  return loading;
}

/** The kernels, with their scratch memory emptied. Nothing in it lasts past a `yield`, as other work runs there. */
export function openWorkspace(): Workspace {
  if (!loaded) throw new Error("The kernels are not loaded.");
  loaded.reset();
  return loaded;
}
