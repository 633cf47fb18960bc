import { readFileSync } from "node:fs";
import { posix } from "node:path";
import webpack from "webpack";
import { root } from "./load-source.js";
import { noticesPlugin } from "./notices.js";
import { commonConfig } from "./webpack-common.js";

/** The declarations of a module of `src` and of those that they import, by file name. */
function declarationsOf(typescript, module, found = new Map()) {
  if (found.has(`${module}.d.ts`)) return found;
  const { outputText } = typescript.transpileDeclaration(readFileSync(`${root}src/${module}.ts`, "utf8"), {});
  const imported = /from "(\.[^"]*)"/g;
  found.set(`${module}.d.ts`, outputText.replace(imported, 'from "$1.js"'));
  for (const [, path] of outputText.matchAll(imported))
    declarationsOf(typescript, posix.join(module, "..", path), found);
  return found;
}

/** Emits the types of the library. */
function emitDeclarations(compiler) {
  compiler.hooks.thisCompilation.tap("declarations", (compilation) => {
    compilation.hooks.additionalAssets.tapPromise("declarations", async () => {
      const { default: typescript } = await import("typescript");
      for (const [name, text] of declarationsOf(typescript, "index"))
        compilation.emitAsset(name, new webpack.sources.RawSource(text));
    });
  });
}

/** The library, its worker and the command line, with all that they need bundled in. */
export default function nodeConfig() {
  const common = commonConfig("node", "node20");
  return {
    ...common,
    target: "node20",
    entry: { index: "./src/index.ts", worker: "./src/runtime/node-worker.ts", cli: "./src/cli/index.ts" },
    experiments: { outputModule: true },
    output: {
      path: `${root}dist/node`,
      filename: "[name].js",
      chunkFilename: "[name].js",
      module: true,
      library: { type: "module" },
      clean: true,
    },
    // ws runs without these optional native modules when it fails to load them.
    externals: { bufferutil: "node-commonjs bufferutil", "utf-8-validate": "node-commonjs utf-8-validate" },
    module: {
      ...common.module,
      // The bundles find each other, and the site, from where they are installed.
      parser: { javascript: { importMeta: false, url: false, worker: false } },
    },
    optimization: { minimize: false, chunkIds: "named", splitChunks: false },
    plugins: [
      emitDeclarations,
      noticesPlugin(),
      new webpack.BannerPlugin({ banner: "#!/usr/bin/env node", raw: true, test: "cli.js" }),
    ],
  };
}
