// npm run build [-- --node | --site] [--origin https://example.com/copula-desk]
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { parseArgs, promisify } from "node:util";
import webpack from "webpack";
import configs from "../webpack.config.js";

const { values } = parseArgs({
  options: { node: { type: "boolean" }, site: { type: "boolean" }, origin: { type: "string" } },
});

execFileSync(process.execPath, [fileURLToPath(new URL("build-kernels.js", import.meta.url))], { stdio: "inherit" });
const stats = await promisify(webpack)(await configs(values));
if (stats.hasErrors() || stats.hasWarnings()) console.error(stats.toString("errors-warnings"));
if (stats.hasErrors()) process.exitCode = 1;
