// node tooling/render-icons.js: draws assets/icon.svg at the sizes that the manifest names.
import { readFileSync } from "node:fs";
import { launchChromium } from "../test/support/chromium.js";
import { root } from "./load-source.js";

const browser = await launchChromium();
const page = await browser.newPage();
await page.setContent(`<body style="margin: 0">${readFileSync(`${root}assets/icon.svg`, "utf8")}</body>`);
for (const size of [16, 32, 64, 80]) {
  await page.setViewportSize({ width: size, height: size });
  await page.screenshot({ path: `${root}assets/icon-${size}.png`, omitBackground: true });
}
await browser.close();
