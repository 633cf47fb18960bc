import { fileURLToPath } from "node:url";
import { afterAll, beforeAll } from "vitest";
import { serveSite } from "../../../src/cli/serve";
import { launchChromium } from "../../support/chromium.js";

export const SITE_FOLDER = fileURLToPath(new URL("../../../dist/site", import.meta.url));

/** The built site on a free port, and a browser, for the tests of one file. */
export function useSite() {
  const site = {};
  let server;
  beforeAll(async () => {
    server = await serveSite(SITE_FOLDER, ["--port", "0"], () => {});
    site.address = `http://localhost:${server.address().port}/`;
    site.browser = await launchChromium();
  });
  afterAll(async () => {
    await site.browser?.close();
    server?.close();
  });
  return site;
}
