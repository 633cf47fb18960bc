import { readFile } from "node:fs/promises";

const NO_PATTERNS = '["", "{}", []]';

/** For each file of Univer's, the text to find and what to put in its place. */
const PATCHES = [
  {
    // No cell is hyphenated, yet Univer carries 6 MB of patterns, and a detector of languages to choose among them.
    file: /engine-render.lib.es.doc-skeleton-[\w-]+\.js$/,
    edits: [
      [/import\("\.\/[\w-]+\.js"\)/g, NO_PATTERNS],
      [/^const EnUs = \[$.*?^\];$/ms, `const EnUs = ${NO_PATTERNS};`],
      [/^import \{ franc \} from "franc-min";$/m, 'const franc = () => "und";'],
    ],
  },
  {
    // Univer waits 300 ms for a workbook to be created before it draws. Ours is created along with Univer.
    file: /@univerjs.ui.lib.es.index\.js$/,
    edits: [[/(\}, STEADY_TIMEOUT\);\s*\}), 300\);/, "$1);"]],
  },
];

function edited(source, [found, replacement]) {
  if (source.search(found) < 0) throw new Error(`Univer has changed: ${found} is not there to be patched.`);
  return source.replace(found, replacement);
}

/** An esbuild plugin for what Univer has no setting for. The build fails where a patch no longer applies. */
export const univerPatches = {
  name: "univer-patches",
  setup(build) {
    const unused = new Set(PATCHES);
    for (const patch of PATCHES) {
      build.onLoad({ filter: patch.file }, async ({ path }) => {
        unused.delete(patch);
        return { contents: patch.edits.reduce(edited, await readFile(path, "utf8")) };
      });
    }
    build.onEnd(() => ({ errors: [...unused].map(({ file }) => ({ text: `Univer has no file ${file} to patch.` })) }));
  },
};
