// node tooling/render-screenshot.js http://localhost:3000/: takes the README's picture of a running playground.
import { openPlayground } from "../test/browser/support/playground.js";
import { launchChromium } from "../test/support/chromium.js";
import { root } from "./load-source.js";

const browser = await launchChromium();
const { page, pane } = await openPlayground(browser, process.argv[2]);
await pane.getByRole("img", { name: /^Spread against correlation/ }).waitFor();
await page.screenshot({ path: `${root}docs/images/playground.png` });
await browser.close();
