import { readdirSync, readFileSync } from "node:fs";
import { EsbuildPlugin } from "esbuild-loader";
import webpack from "webpack";
import { bundlePlayground } from "./bundle-playground.js";
import { loadSource, root } from "./load-source.js";
import { noticesPlugin } from "./notices.js";
import { SYNTAX_TARGETS, tooNewIn } from "./oldest-engines.js";
import { siteManifest } from "./site-manifest.js";
import { functionsMetadata } from "./site-metadata.js";
import { sitePages } from "./site-pages.js";
import { commonConfig, digestOf } from "./webpack-common.js";

const { PROCESS_ASSETS_STAGE_SUMMARIZE: stage } = webpack.Compilation;

const afterBundling = (name, work) => (compiler) =>
  compiler.hooks.thisCompilation.tap(name, (compilation) =>
    compilation.hooks.processAssets.tapPromise({ name, stage }, () => work(compilation)),
  );

/**
 * Has Chromium, and so Excel on Windows, compile a whole script off the page's thread as it arrives. It would otherwise
 * compile each function on that thread when it is first called. The pane has too many that never are.
 */
const compileAhead = afterBundling("compile-ahead", async (compilation) => {
  for (const { name } of compilation.getAssets().filter((asset) => /^(?!pane\.).*\.js$/.test(asset.name))) {
    compilation.updateAsset(name, (code) => new webpack.sources.ConcatSource("//# allFunctionsCalledOnLoad\n", code));
  }
});

/** One thing that Excel's web view lacks stops the whole script. */
const holdToOldestEngines = afterBundling("oldest-engines", async (compilation) => {
  const cache = compilation.getCache("oldest-engines");
  for (const { name, source } of compilation.getAssets().filter((asset) => asset.name.endsWith(".js"))) {
    const code = String(source.source());
    const faults = await cache.providePromise(name, digestOf(code), () => tooNewIn(code));
    compilation.errors.push(...faults.map((fault) => new webpack.WebpackError(`${name} uses ${fault}.`)));
  }
});

const icons = () =>
  Object.fromEntries(
    readdirSync(`${root}assets`).map((name) => [`assets/${name}`, readFileSync(`${root}assets/${name}`)]),
  );

/** Adds all that webpack does not bundle. It runs last, as the pages carry a digest of every script. */
function emitSiteFiles(origin, playground) {
  const manifest = siteManifest(origin);
  return afterBundling("site", async (compilation) => {
    const addIn = compilation.getAsset("functions.js").source.source();
    const build = digestOf(compilation.hash, addIn, ...Object.values(playground.files));
    const files = {
      ...playground.files,
      ...sitePages(build, playground.chunks),
      ...icons(),
      "functions.json": await functionsMetadata(origin),
      "manifest.xml": manifest,
    };
    for (const [name, contents] of Object.entries(files)) {
      compilation.emitAsset(name, new webpack.sources.RawSource(contents), { minimized: true });
    }
  });
}

/** The static site: what a workbook loads, the pane and the playground. */
export default async function siteConfig({ origin } = {}) {
  const { CATALOGUE } = await loadSource("src/functions/catalogue.ts");
  const names = new webpack.DefinePlugin({ FUNCTION_NAMES: JSON.stringify(CATALOGUE.map(({ name }) => name)) });
  const playground = await bundlePlayground();
  return {
    ...commonConfig("functions", SYNTAX_TARGETS),
    target: ["web", "es2022"],
    entry: { functions: "./src/excel/index.ts" },
    output: {
      path: `${root}dist/site`,
      filename: "[name].js",
      chunkFilename: "[name].[contenthash:12].js",
      publicPath: "",
      clean: true,
    },
    optimization: {
      minimizer: [new EsbuildPlugin({ target: SYNTAX_TARGETS, legalComments: "none" })],
      splitChunks: { cacheGroups: { defaultVendors: false } },
    },
    plugins: [
      names,
      noticesPlugin(playground.sources),
      compileAhead,
      holdToOldestEngines,
      emitSiteFiles(origin, playground),
    ],
  };
}
