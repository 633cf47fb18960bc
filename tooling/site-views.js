import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import esbuild from "esbuild";
import { root } from "./load-source.js";

/** Univer carries 6 MB of hyphenation patterns. Each language gets an empty set, as no cell needs them. */
const withoutHyphenation = {
  name: "without-hyphenation",
  setup(build) {
    build.onLoad({ filter: /engine-render.*doc-skeleton/ }, async ({ path }) => ({
      contents: (await readFile(path, "utf8")).replace(/import\("\.\/[\w-]+\.js"\)/g, '["", "{}", []]'),
    }));
  },
};

/**
 * The pane and the playground, by file name. They are mostly Fluent UI and Univer,
 * which esbuild bundles in a small part of the time that webpack takes.
 */
export async function siteViews() {
  const { outputFiles } = await esbuild.build({
    absWorkingDir: root,
    entryPoints: { pane: "src/excel/pane.ts", playground: "src/playground/index.tsx" },
    outdir: "dist/site",
    bundle: true,
    format: "esm",
    target: ["es2022", "safari16"],
    minify: true,
    legalComments: "external",
    plugins: [withoutHyphenation],
    write: false,
  });
  return Object.fromEntries(outputFiles.map(({ path, contents }) => [basename(path), Buffer.from(contents)]));
}
