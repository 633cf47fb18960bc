// Serves the built site with a script in the place of Office.js, so that the add-in's page runs as Excel loads it.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import sirv from "sirv";

const FOLDER = new URL("../../dist/site/", import.meta.url);
export const builtFile = (path) => readFileSync(new URL(`.${path}`, FOLDER));

/** Runs in the page. `window.callFunction` calls what the add-in registers, with the pane closed. */
function standInForOffice() {
  const functions = {};
  window.Office = { onReady() {} };
  window.CustomFunctions = {
    associate: (id, code) => (functions[id] = code),
    ErrorCode: {},
    Error: function (_, message) {
      return new Error(message);
    },
  };
  window.callFunction = ([name, ...args], invocation = {}) =>
    functions[name.replace(".", "_")](...args, Object.assign(invocation, { address: "Sheet1!A1" }));
}

/** How a host without SIMD answers, in the page and in its workers alike. */
const WITHOUT_SIMD = "WebAssembly.validate = () => false;";

/** `build` is `simd` or `scalar`. `fetched` holds the paths of the site that have been asked for. */
export async function serveAddIn(build) {
  const changed = {
    "/office.js": `(${standInForOffice})()`,
    "/taskpane.html": String(builtFile("/taskpane.html")).replace(/https:[^"]*\/office\.js/, "office.js"),
    ...(build === "scalar" && { "/functions.js": WITHOUT_SIMD + builtFile("/functions.js") }),
  };
  const files = sirv(fileURLToPath(FOLDER), { etag: true });
  const fetched = new Set();
  const server = createServer((request, response) => {
    const [path] = request.url.split("?");
    if (path !== "/office.js") fetched.add(path);
    if (!(path in changed)) return files(request, response);
    response.writeHead(200, { "Content-Type": `text/${path.endsWith(".js") ? "javascript" : "html"}; charset=utf-8` });
    response.end(changed[path]);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { address: `http://127.0.0.1:${server.address().port}/`, fetched, close: () => server.close() };
}
