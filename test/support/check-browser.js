// Exits with an error if no browser starts on this machine.
import { launchChromium } from "./chromium.js";

const browser = await launchChromium();
await browser.newPage();
await browser.close();
