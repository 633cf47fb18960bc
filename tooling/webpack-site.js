import { readdirSync, readFileSync } from "node:fs";
import { EsbuildPlugin } from "esbuild-loader";
import MiniCssExtractPlugin from "mini-css-extract-plugin";
import webpack from "webpack";
import { loadSource, root } from "./load-source.js";
import { noticesPlugin } from "./notices.js";
import { SYNTAX_TARGETS, tooNewIn } from "./oldest-engines.js";
import { siteManifest } from "./site-manifest.js";
import { functionsMetadata } from "./site-metadata.js";
import { sitePages } from "./site-pages.js";
import { commonConfig, digestOf } from "./webpack-common.js";

const SITE = `${root}dist/site`;
const { PROCESS_ASSETS_STAGE_SUMMARIZE: stage } = webpack.Compilation;

const afterBundling = (name, work) => (compiler) =>
  compiler.hooks.thisCompilation.tap(name, (compilation) =>
    compilation.hooks.processAssets.tapPromise({ name, stage }, () => work(compilation)),
  );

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

/** Adds all that is not a bundle. It runs last, as the pages carry a digest of every script. */
function emitSiteFiles(origin) {
  const manifest = siteManifest(origin);
  return afterBundling("site", async (compilation) => {
    const build = digestOf(compilation.hash, readFileSync(`${SITE}/functions.js`));
    const metadata = await functionsMetadata(origin);
    const files = { ...sitePages(build), ...icons(), "functions.json": metadata, "manifest.xml": manifest };
    for (const [name, contents] of Object.entries(files)) {
      compilation.emitAsset(name, new webpack.sources.RawSource(contents), { minimized: true });
    }
  });
}

function browserConfig(name, entry, { rules, output, optimization, ...rest }) {
  return {
    ...commonConfig(name, SYNTAX_TARGETS, rules),
    target: ["web", "es2022"],
    entry: { [name]: entry },
    output: { path: SITE, filename: "[name].js", publicPath: "", ...output },
    optimization: {
      minimizer: [new EsbuildPlugin({ target: SYNTAX_TARGETS, css: true, legalComments: "none" })],
      ...optimization,
    },
    ...rest,
  };
}

/** The static site: what a workbook loads, the pane and the playground. */
export default async function siteConfigs({ origin } = {}) {
  const { CATALOGUE } = await loadSource("src/functions/catalogue.ts");
  const names = new webpack.DefinePlugin({ FUNCTION_NAMES: JSON.stringify(CATALOGUE.map(({ name }) => name)) });
  const notices = noticesPlugin();
  return [
    browserConfig("functions", "./src/excel/index.ts", {
      output: { chunkFilename: "[name].[contenthash:12].js", clean: true },
      optimization: { splitChunks: { cacheGroups: { defaultVendors: false } } },
      plugins: [names, notices, holdToOldestEngines],
    }),
    browserConfig("playground", "./src/playground/index.tsx", {
      dependencies: ["functions"],
      rules: [
        { test: /\.css$/, use: [MiniCssExtractPlugin.loader, "css-loader"], sideEffects: true },
        { test: /engine-render.*doc-skeleton/, loader: `${root}tooling/without-hyphenation.cjs` },
      ],
      output: { chunkFilename: "playground-[name].[contenthash:12].js" },
      // Joining Univer's modules takes longer than all else, and saves little.
      optimization: { concatenateModules: false, splitChunks: false },
      plugins: [notices, new MiniCssExtractPlugin(), emitSiteFiles(origin)],
    }),
  ];
}
