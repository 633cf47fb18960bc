import { readFileSync } from "node:fs";
import type { RequestListener } from "node:http";
import { join } from "node:path";
import sirv from "sirv";

/** Answers with the files that are in `folder` now. A path is only ever looked up in their list. */
export function siteHandler(folder: string): RequestListener {
  const files = sirv(folder, { etag: true, extensions: ["html"] });
  const manifest = readFileSync(join(folder, "manifest.xml"), "utf8");

  return (request, response) => {
    response.setHeader("X-Content-Type-Options", "nosniff");
    response.setHeader("Cache-Control", "no-cache");
    const path = request.url?.split("?")[0];
    // Excel on the web reads the metadata from its own origin.
    if (path === "/functions.json") response.setHeader("Access-Control-Allow-Origin", "*");

    if (request.method !== "GET" && request.method !== "HEAD") {
      response.writeHead(405, { Allow: "GET, HEAD" }).end();
    } else if (path === "/manifest.xml") {
      response.writeHead(200, { "Content-Type": "application/xml; charset=utf-8" });
      response.end(manifest.replace(/https:\/\/localhost:\d+/g, `https://localhost:${request.socket.localPort}`));
    } else {
      files(request, response);
    }
  };
}
