import { execFileSync } from "node:child_process";

/** Builds one part of dist, `node` or `site`, as `npm run build` does. */
export function build(part) {
  execFileSync(process.execPath, ["tooling/build.js", `--${part}`], { stdio: "inherit" });
}
