import { shorten } from "../cells/cell";
import { didYouMean } from "../cells/words";
import { DeskError } from "../engine/errors";
import { browserNetwork } from "../feeds/browser-network";
import type { Delivery } from "../runtime/delivery";
import type { Threads } from "../runtime/threads";
import { CATALOGUE } from "./catalogue";
import type { Declaration } from "./declaration";
import { type Desk, openDesk } from "./open-desk";

/** By its name, in any letter case. */
export function findFunction(name: string, catalogue = CATALOGUE): Declaration {
  const wanted = String(name).trim().toUpperCase();
  const declared = catalogue.find((candidate) => candidate.name === wanted);
  if (declared) return declared;
  const guess = didYouMean(
    wanted,
    catalogue.map((candidate) => candidate.name),
  );
  throw new DeskError(`There is no function "${shorten(String(name))}".${guess}`);
}

/** A desk with every function at hand. Without `network`, no origin is allowed at first. */
export function createDesk(
  threads?: Threads,
  catalogue = CATALOGUE,
  network = browserNetwork(),
  delivery: Delivery = { usualMs: 0 },
): Desk {
  return openDesk((name) => findFunction(name, catalogue), threads, network, delivery);
}
