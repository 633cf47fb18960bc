// Debian's Chromium for a machine that has no browser, unpacked under node_modules: it needs no root, and leaves the
// system as it was.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const FOLDER = fileURLToPath(new URL("../../node_modules/.cache/chromium", import.meta.url));
const DOWNLOADS = join(FOLDER, "downloads");
const LIBRARIES = join(FOLDER, "usr/lib");
// Written last, so it also marks the unpacking as complete.
const FONT_SETTINGS = join(FOLDER, "fonts.conf");

export const isDebian = () => existsSync("/etc/debian_version");

function unpack() {
  console.log("There is no Chromium or Chrome on PATH. Unpacking Debian's Chromium into node_modules/.cache.");
  for (const part of ["lists", "archives"]) mkdirSync(join(DOWNLOADS, part, "partial"), { recursive: true });
  const settings = [`Dir::State::lists=${DOWNLOADS}/lists`, `Dir::Cache=${DOWNLOADS}`, "Debug::NoLocking=true"];
  const apt = (...args) => execFileSync("apt-get", ["-qq", ...settings.flatMap((each) => ["-o", each]), ...args]);
  apt("update");
  apt("install", "--download-only", "--reinstall", "--no-install-recommends", "chromium", "fonts-liberation");
  for (const file of readdirSync(join(DOWNLOADS, "archives")).filter((name) => name.endsWith(".deb"))) {
    execFileSync("dpkg-deb", ["--extract", join(DOWNLOADS, "archives", file), FOLDER]);
  }
  rmSync(DOWNLOADS, { recursive: true });
  writeFileSync(FONT_SETTINGS, '<fontconfig><dir prefix="relative">usr/share/fonts</dir></fontconfig>');
}

/** Playwright's launch options for it. The first call downloads it, with the libraries that the machine lacks. */
export function debianChromium() {
  if (!existsSync(FONT_SETTINGS)) unpack();
  const architecture = readdirSync(LIBRARIES).filter((name) => name.endsWith("-linux-gnu"));
  const folders = architecture.flatMap((name) => [join(LIBRARIES, name), join(LIBRARIES, name, "pulseaudio")]);
  return {
    executablePath: join(LIBRARIES, "chromium/chromium"),
    env: { ...process.env, LD_LIBRARY_PATH: folders.join(delimiter), FONTCONFIG_FILE: FONT_SETTINGS },
  };
}
