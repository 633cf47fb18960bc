import { type Desk, createDesk } from "../functions/desk";
import { browserThreads } from "../runtime/browser-threads";

/** The address of one of the site's scripts, of the same build as the page. */
export function siteScript(name: string): string {
  const build = document.querySelector<HTMLMetaElement>("meta[name=build]")?.content ?? "";
  return new URL(`${name}?${build}`, document.baseURI).href;
}

/** Tells functions.js that it was started as a worker. */
export const WORKER_NAME = "copula-desk-worker";

/** A desk that runs on the site's workers. */
export function createSiteDesk(): Desk {
  return createDesk(browserThreads(() => new Worker(siteScript("functions.js"), { name: WORKER_NAME })));
}
