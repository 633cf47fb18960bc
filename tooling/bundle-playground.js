// The playground is bundled by esbuild, as native modules of one scope each, which a browser compiles off the page's
// thread. Webpack wraps each source in a function, and the page would spend over a second compiling and linking those.
import { basename, join } from "node:path";
import esbuild from "esbuild";
import { root } from "./load-source.js";
import { SYNTAX_TARGETS } from "./oldest-engines.js";
import { univerPatches } from "./univer-patches.js";

/** What the sheet needs before it can be shown. */
const FIRST_SCREEN = ["src/playground/index.tsx", "src/playground/session.ts"];

/** The scripts of some entry points, with all that they import statically. */
function scriptsOf(entryPoints, outputs) {
  const paths = new Set(
    entryPoints.map((entry) => Object.keys(outputs).find((path) => outputs[path].entryPoint === entry)),
  );
  for (const path of paths) {
    for (const imported of outputs[path].imports) if (imported.kind === "import-statement") paths.add(imported.path);
  }
  return [...paths].map((path) => basename(path));
}

/** `files` by name, the `sources` that are in them, and the `chunks` that the page should fetch from the start. */
export async function bundlePlayground() {
  const { outputFiles, metafile } = await esbuild.build({
    absWorkingDir: root,
    entryPoints: { playground: FIRST_SCREEN[0] },
    outdir: "dist/site",
    chunkNames: "playground-[name].[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    target: SYNTAX_TARGETS,
    minify: true,
    legalComments: "none",
    define: { "process.env.NODE_ENV": '"production"' },
    plugins: [univerPatches],
    metafile: true,
    write: false,
  });
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.entries(output.inputs));
  return {
    files: Object.fromEntries(outputFiles.map(({ path, text }) => [basename(path), text])),
    sources: inputs.flatMap(([path, { bytesInOutput }]) => (bytesInOutput > 0 ? join(root, path) : [])),
    chunks: scriptsOf(FIRST_SCREEN, metafile.outputs).slice(1),
  };
}
