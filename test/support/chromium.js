import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { debianChromium, isDebian } from "./debian-chromium.js";

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

function browserOnPath() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return COMMANDS.flatMap((command) => folders.map((folder) => join(folder, command))).find((path) => existsSync(path));
}

/** Launch options for the browser on PATH, or else Debian's, or else Chrome where Windows and macOS keep it. */
export function findBrowser() {
  const executablePath = browserOnPath();
  if (executablePath) return { executablePath };
  return isDebian() ? debianChromium() : { channel: "chrome" };
}

export const launchChromium = () => chromium.launch(findBrowser());
