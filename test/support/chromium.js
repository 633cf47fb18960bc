import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

function installedBrowser() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return COMMANDS.flatMap((command) => folders.map((folder) => join(folder, command))).find((path) => existsSync(path));
}

async function packagedBrowser() {
  // Only under this name does the package unpack the system libraries that it ships, which a bare machine lacks.
  process.env.AWS_EXECUTION_ENV ??= "AWS_Lambda_nodejs20.x";
  const { default: packaged } = await import("@sparticuz/chromium");
  return packaged.executablePath();
}

/** A headless Chromium: the one on PATH, or else the one that ships inside `@sparticuz/chromium`. */
export async function launchChromium() {
  return chromium.launch({ executablePath: installedBrowser() ?? (await packagedBrowser()) });
}
