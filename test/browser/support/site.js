import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { serveSite } from "../../../src/cli/serve";
import { launchChromium } from "../../support/chromium.js";
import { openExcel } from "./excel/index.js";

export const SITE_FOLDER = fileURLToPath(new URL("../../../dist/site", import.meta.url));

/** The built site on a free port, and a browser, for the tests of one file. */
export function useSite() {
  const site = {
    /** A workbook for one test, which fails if it leaves `faults`. */
    async openExcel(settings) {
      const excel = await openExcel(site.browser, site.address, settings);
      onTestFinished(async () => {
        const faults = [...excel.faults];
        await excel.close();
        expect(faults).toEqual([]);
      });
      return excel;
    },
  };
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
