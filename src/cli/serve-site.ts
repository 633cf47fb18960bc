import { readFileSync } from "node:fs";
import type { RequestListener } from "node:http";
import { join } from "node:path";
import sirv from "sirv";

/** The files that name the site's own address, and their types. */
const ADDRESSED: Readonly<Record<string, string>> = {
  "/manifest.xml": "application/xml",
  "/functions.json": "application/json",
};

/** Answers with the files that are in `folder` now. A path is only ever looked up in their list. */
export function siteHandler(folder: string): RequestListener {
  const files = sirv(folder, { etag: true, extensions: ["html"] });
  const texts = new Map(Object.keys(ADDRESSED).map((path) => [path, readFileSync(join(folder, path), "utf8")]));

  return (request, response) => {
    response.setHeader("X-Content-Type-Options", "nosniff");
    response.setHeader("Cache-Control", "no-cache");
    const path = request.url?.split("?")[0] ?? "";
    const text = texts.get(path);
    // Excel on the web reads the metadata from its own origin.
    if (path === "/functions.json") response.setHeader("Access-Control-Allow-Origin", "*");

    if (request.method !== "GET" && request.method !== "HEAD") {
      response.writeHead(405, { Allow: "GET, HEAD" }).end();
    } else if (text !== undefined) {
      response.writeHead(200, { "Content-Type": `${ADDRESSED[path]}; charset=utf-8` });
      response.end(text.replace(/https:\/\/localhost:\d+/g, `https://localhost:${request.socket.localPort}`));
    } else {
      files(request, response);
    }
  };
}
