import { createHash } from "node:crypto";
import { root } from "./load-source.js";

export const digestOf = (...parts) =>
  parts
    .reduce((hash, part) => hash.update(part), createHash("sha256"))
    .digest("hex")
    .slice(0, 12);

/** What every bundle shares. `target` is esbuild's, which strips the types. */
export function commonConfig(name, target) {
  return {
    name,
    mode: "production",
    context: root,
    resolve: { extensions: [".ts", ".tsx", ".js", ".json"] },
    module: { rules: [{ test: /\.tsx?$/, loader: "esbuild-loader", options: { target } }] },
    cache: {
      type: "filesystem",
      // Checkouts may share their node_modules, where the cache is.
      name: `${name}-${digestOf(root)}`,
      buildDependencies: { config: [`${root}tooling/`, `${root}tsconfig.json`] },
    },
    // A test holds the compressed size, which is what counts.
    performance: false,
  };
}
