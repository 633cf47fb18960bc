import { browserNetwork } from "../feeds/browser-network";
import type { OriginStore } from "../feeds/origins";
import { workerTimers } from "../feeds/timers";
import { type Desk, type FunctionFinder, openDesk } from "../functions/open-desk";
import { browserThreads } from "../runtime/browser-threads";
import type { Delivery } from "../runtime/delivery";

/** The address of one of the site's scripts, of the same build as the page. */
function siteScript(name: string): string {
  const build = document.querySelector<HTMLMetaElement>("meta[name=build]")?.content ?? "";
  return new URL(`${name}?${build}`, document.baseURI).href;
}

/** These tell functions.js that it was started as a worker, to compute or to keep time. */
export const WORKER_NAME = "copula-desk-worker";
export const TIMEKEEPER_NAME = "copula-desk-timers";

const startWorker = (name: string) => (): Worker => new Worker(siteScript("functions.js"), { name });

/** A desk that runs on the site's workers, and keeps the user's origins in the browser's storage. */
export function createSiteDesk(find: FunctionFinder, delivery: Delivery): Desk {
  // Where storage is forbidden even naming it throws, which the origins expect only of its methods.
  const store: OriginStore = {
    getItem: (key) => localStorage.getItem(key),
    setItem: (key, value) => localStorage.setItem(key, value),
  };
  const network = browserNetwork(store, workerTimers(startWorker(TIMEKEEPER_NAME)));
  addEventListener("storage", () => network.origins.reload());
  return openDesk(find, browserThreads(startWorker(WORKER_NAME)), network, delivery);
}
