import { readFileSync } from "node:fs";
import { root } from "./load-source.js";

const DEVELOPMENT_ORIGIN = "https://localhost:3000";

function publicAddress(origin) {
  const address = URL.canParse(origin) ? new URL(origin) : undefined;
  if (address?.protocol !== "https:" || address.search || address.hash || address.username) {
    throw new Error(`--origin: found "${origin}". Write an https address, such as https://example.com/copula-desk.`);
  }
  return address.href.replace(/\/$/, "").replaceAll("&", "&amp;");
}

/** The manifest of a site that is served at `origin`. */
export function siteManifest(origin = DEVELOPMENT_ORIGIN) {
  const address = publicAddress(origin);
  return readFileSync(`${root}manifest.xml`, "utf8").replaceAll(DEVELOPMENT_ORIGIN, () => address);
}
