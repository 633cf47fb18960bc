// npm start [-- --excel] [--port 3000]
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { root } from "./load-source.js";

console.log("Building…");
execFileSync(process.execPath, [`${root}tooling/build.js`], { stdio: "inherit" });

// The command runs in this process, so that stopping `npm start` stops the server.
const { bin } = JSON.parse(readFileSync(`${root}package.json`, "utf8"));
process.argv.splice(2, 0, "serve");
await import(pathToFileURL(root + bin["copula-desk"]));
