import js from "@eslint/js";
import imports, { createNodeResolver } from "eslint-plugin-import-x";
import globals from "globals";
import typescript from "typescript-eslint";

/** Each folder may import only from those before it. */
const ENGINE_LAYERS = [
  "math",
  "kernels",
  "market",
  "copulas",
  "loss",
  "simulation",
  "products",
  "pricing",
  "risk",
  "book",
  "fitting",
  "statistics",
  "dynamics",
];
const OUTER_LAYERS = [
  "engine",
  "cells",
  "runtime",
  "feeds",
  "functions",
  "library",
  "taskpane",
  "workbook",
  "excel",
  "playground",
  "cli",
];

const SOURCES = [".ts", ".tsx"];

const after = (layers, layer) => layers.slice(layers.indexOf(layer) + 1);

const forbidImports = (folder, later) => ({
  files: [`src/${folder}/**`],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [
          { regex: `^(\\.\\./)+(${later.join("|")})/`, message: "Imports point inwards: see docs/architecture.md." },
        ],
      },
    ],
  },
});

export default typescript.config(
  { ignores: ["dist", "coverage", "src/engine/kernels/generated"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { rules: { eqeqeq: "error", "max-lines": ["error", 400] } },
  {
    files: ["src/**/*.{ts,tsx}"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["src/**/*.{ts,tsx}"],
    plugins: { "import-x": imports },
    settings: {
      "import-x/extensions": SOURCES,
      "import-x/parsers": { "@typescript-eslint/parser": SOURCES },
      "import-x/resolver-next": [createNodeResolver({ extensions: SOURCES })],
    },
    rules: { "import-x/no-cycle": ["error", { ignoreExternal: true }] },
  },
  OUTER_LAYERS.slice(0, -1).map((layer) => forbidImports(layer, after(OUTER_LAYERS, layer))),
  ENGINE_LAYERS.map((layer) =>
    forbidImports(`engine/${layer}`, [...after(ENGINE_LAYERS, layer), ...after(OUTER_LAYERS, "engine")]),
  ),
);
