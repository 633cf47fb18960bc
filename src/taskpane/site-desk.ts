import { browserNetwork } from "../feeds/browser-network";
import { CATALOGUE } from "../functions/catalogue";
import { type Desk, createDesk } from "../functions/desk";
import { browserThreads } from "../runtime/browser-threads";

/** The address of one of the site's scripts, of the same build as the page. */
export function siteScript(name: string): string {
  const build = document.querySelector<HTMLMetaElement>("meta[name=build]")?.content ?? "";
  return new URL(`${name}?${build}`, document.baseURI).href;
}

/** Tells functions.js that it was started as a worker. */
export const WORKER_NAME = "copula-desk-worker";

/** A desk that runs on the site's workers, and keeps the user's origins in the browser's storage. */
export function createSiteDesk(): Desk {
  // Where storage is forbidden even naming it throws, which the origins expect only of its methods.
  const network = browserNetwork({
    getItem: (key) => localStorage.getItem(key),
    setItem: (key, value) => localStorage.setItem(key, value),
  });
  addEventListener("storage", () => network.origins.reload());
  const threads = browserThreads(() => new Worker(siteScript("functions.js"), { name: WORKER_NAME }));
  return createDesk(threads, CATALOGUE, network);
}
