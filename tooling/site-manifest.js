import { readFileSync } from "node:fs";
import { root } from "./load-source.js";

const DEVELOPMENT_ORIGIN = "https://localhost:3000";

/** The address of a site that is served at `origin`, without a slash at its end. */
export function publicAddress(origin = DEVELOPMENT_ORIGIN) {
  const address = URL.canParse(origin) ? new URL(origin) : undefined;
  if (address?.protocol !== "https:" || address.search || address.hash || address.username) {
    throw new Error(`--origin: found "${origin}". Write an https address, such as https://example.com/copula-desk.`);
  }
  return address.href.replace(/\/$/, "");
}

/** The manifest of a site that is served at `origin`, with the package's version in Office's four parts. */
export function siteManifest(origin) {
  const address = publicAddress(origin).replaceAll("&", "&amp;");
  const { version } = JSON.parse(readFileSync(`${root}package.json`, "utf8"));
  return readFileSync(`${root}manifest.xml`, "utf8")
    .replace(/<Version>[^<]*/, `<Version>${version.replace(/[-+].*/, "")}.0`)
    .replaceAll(DEVELOPMENT_ORIGIN, () => address);
}
