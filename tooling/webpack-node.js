import { readFileSync } from "node:fs";
import webpack from "webpack";
import { root } from "./load-source.js";

/** Emits the types of the library, which `src/index.ts` states in full. */
function emitDeclarations(compiler) {
  compiler.hooks.thisCompilation.tap("declarations", (compilation) => {
    compilation.hooks.additionalAssets.tapPromise("declarations", async () => {
      const { default: typescript } = await import("typescript");
      const { outputText } = typescript.transpileDeclaration(readFileSync(`${root}src/index.ts`, "utf8"), {});
      compilation.emitAsset("index.d.ts", new webpack.sources.RawSource(outputText));
    });
  });
}

/** The library, its worker and the command line, with all that they need bundled in. */
export default function nodeConfig() {
  return {
    name: "node",
    mode: "production",
    context: root,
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
    resolve: { extensions: [".ts", ".js"] },
    module: {
      // The bundles find each other, and the site, from where they are installed.
      parser: { javascript: { importMeta: false, url: false, worker: false } },
      rules: [{ test: /\.ts$/, loader: "esbuild-loader", options: { target: "node20" } }],
    },
    optimization: { minimize: false, chunkIds: "named", splitChunks: false },
    plugins: [emitDeclarations, new webpack.BannerPlugin({ banner: "#!/usr/bin/env node", raw: true, test: "cli.js" })],
  };
}
