import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { EsbuildPlugin } from "esbuild-loader";
import webpack from "webpack";
import { root } from "./load-source.js";
import { siteManifest } from "./site-manifest.js";
import { functionsMetadata } from "./site-metadata.js";
import { sitePages } from "./site-pages.js";
import { siteViews } from "./site-views.js";

const icons = () =>
  Object.fromEntries(
    readdirSync(`${root}assets`).map((name) => [`assets/${name}`, readFileSync(`${root}assets/${name}`)]),
  );

/** Adds everything that is not webpack's own bundles. */
const emitSiteFiles = (manifest) => (compiler) => {
  compiler.hooks.thisCompilation.tap("site", (compilation) => {
    const stage = webpack.Compilation.PROCESS_ASSETS_STAGE_SUMMARIZE;
    compilation.hooks.processAssets.tapPromise({ name: "site", stage }, async () => {
      const [views, metadata] = await Promise.all([siteViews(), functionsMetadata()]);
      const hash = createHash("sha256").update(compilation.hash);
      for (const contents of Object.values(views)) hash.update(contents);
      const pages = sitePages(hash.digest("hex").slice(0, 12));
      const files = { ...views, ...pages, ...icons(), "functions.json": metadata, "manifest.xml": manifest };
      for (const [name, contents] of Object.entries(files)) {
        compilation.emitAsset(name, new webpack.sources.RawSource(contents), { minimized: true });
      }
    });
  });
};

/** The static site: what a workbook loads, the pane and the playground. */
export default function siteConfigs({ origin } = {}) {
  return [
    {
      name: "site",
      mode: "production",
      context: root,
      target: ["web", "es2022"],
      entry: { functions: "./src/excel/index.ts" },
      output: { path: `${root}dist/site`, filename: "[name].js", asyncChunks: false, publicPath: "", clean: true },
      resolve: { extensions: [".ts", ".js"] },
      module: { rules: [{ test: /\.ts$/, loader: "esbuild-loader", options: { target: "es2022" } }] },
      optimization: { minimizer: [new EsbuildPlugin({ target: ["es2022", "safari16"] })] },
      // A test holds the compressed size, which is what counts.
      performance: false,
      plugins: [emitSiteFiles(siteManifest(origin))],
    },
  ];
}
