import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import webpack from "webpack";
import { root } from "./load-source.js";

export const NOTICES = "THIRD-PARTY-NOTICES.txt";

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;
const LEGAL_FILE = /^(?:licen[cs]e|copying|notice)/i;
/** Parts of AssemblyScript's standard library are compiled into the kernels. */
const IN_KERNELS = `${root}node_modules/assemblyscript`;

function noticeOf(folder) {
  const { name, version, license, licenses, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder, { withFileTypes: true }).filter(
    (file) => file.isFile() && LEGAL_FILE.test(file.name),
  );
  const texts = files.map((file) => readFileSync(join(folder, file.name), "utf8").trim());
  const terms = license?.type ?? license ?? licenses?.map(({ type }) => type).join(" or ") ?? "no licence named";
  const by = author ? ` It is by ${author.name ?? author}.` : "";
  return {
    title: `${name} ${version} (${terms})`,
    text: texts.join("\n\n") || `The package holds no licence text.${by}`,
  };
}

/** Each package with its licence and notices. A text that several share is printed once. */
function noticesOf(folders) {
  const titlesByText = new Map();
  for (const { title, text } of [...folders].map(noticeOf).sort((a, b) => a.title.localeCompare(b.title, "en"))) {
    titlesByText.set(text, (titlesByText.get(text) ?? new Set()).add(title));
  }
  const sections = [...titlesByText].map(([text, titles]) => `${[...titles].join("\n")}\n\n${text}`);
  return `${["The files in this folder include the libraries below.", ...sections].join(`\n\n${"=".repeat(80)}\n`)}\n`;
}

/** A plugin that writes the notices of what is bundled, and of `otherSources`, which go into the same folder. */
export function noticesPlugin(otherSources = []) {
  return (compiler) =>
    compiler.hooks.thisCompilation.tap("notices", (compilation) => {
      compilation.hooks.additionalAssets.tap("notices", () => {
        const bundled = [...compilation.chunks].flatMap((chunk) => compilation.chunkGraph.getChunkModules(chunk));
        const sources = bundled.flatMap((one) => one.modules ?? one).map((module) => module.nameForCondition() ?? "");
        const folders = new Set([IN_KERNELS]);
        for (const source of [...sources, ...otherSources]) {
          const [folder] = PACKAGE_FOLDER.exec(source) ?? [];
          if (folder && existsSync(join(folder, "package.json"))) folders.add(folder);
        }
        compilation.emitAsset(NOTICES, new webpack.sources.RawSource(noticesOf(folders)));
      });
    });
}
