// npm run build [-- --node | --site] [--origin https://example.com/copula-desk]
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { parseArgs, promisify } from "node:util";
import { logErrorMessage } from "office-addin-cli";
import webpack from "webpack";
import configs from "../webpack.config.js";

async function build() {
  const { values } = parseArgs({
    options: { node: { type: "boolean" }, site: { type: "boolean" }, origin: { type: "string" } },
  });

  execFileSync(process.execPath, [fileURLToPath(new URL("build-kernels.js", import.meta.url))], { stdio: "inherit" });
  const compiler = webpack(await configs(values));
  const stats = await promisify(compiler.run).call(compiler);
  // Closing writes the cache.
  await promisify(compiler.close).call(compiler);
  if (stats.hasErrors() || stats.hasWarnings()) console.error(stats.toString("errors-warnings"));
  if (stats.hasErrors()) process.exitCode = 1;
}

await build().catch((error) => {
  logErrorMessage(error);
  process.exitCode = 1;
});
