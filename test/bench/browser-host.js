// Serves the built site, with either build of the kernels.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import sirv from "sirv";

const FOLDER = new URL("../../dist/site/", import.meta.url);
export const builtFile = (path) => readFileSync(new URL(`.${path}`, FOLDER));

/** How a host without SIMD answers, in the page and in its workers alike. */
const WITHOUT_SIMD = "WebAssembly.validate = () => false;";

/** `build` is `simd` or `scalar`. `fetched` holds the paths of the site that have been asked for. */
export async function serveAddIn(build) {
  const files = sirv(fileURLToPath(FOLDER), { etag: true });
  const fetched = new Set();
  const server = createServer((request, response) => {
    const [path] = request.url.split("?");
    fetched.add(path);
    if (build === "simd" || path !== "/functions.js") return files(request, response);
    response.writeHead(200, { "Content-Type": "text/javascript; charset=utf-8" });
    response.end(WITHOUT_SIMD + builtFile(path));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { address: `http://127.0.0.1:${server.address().port}/`, fetched, close: () => server.close() };
}
