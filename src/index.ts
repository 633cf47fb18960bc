import { nodeNetwork } from "./feeds/node-network";
import { CATALOGUE } from "./functions/catalogue";
import { createDesk } from "./functions/desk";
import { nodeThreads } from "./runtime/node-threads";

/** What a cell holds. `null` and `undefined` are blanks. */
export type CellValue = number | string | boolean | null | undefined;

/** A cell, a column of cells, or a range as an array of rows. */
export type Argument = CellValue | readonly CellValue[] | readonly (readonly CellValue[])[];

const network = nodeNetwork((origin) => `If you trust it, call allowOrigin("${origin}") first.`);
const desk = createDesk(nodeThreads(), CATALOGUE, network);

/**
 * Evaluates a worksheet function, such as `BASKET.SPREAD`, on the arguments that its formula takes.
 * The result is always an array of rows. A failure rejects with the message that the cell would show.
 */
export function call(name: string, ...args: Argument[]): Promise<(number | string | boolean)[][]> {
  return desk.evaluate(name, args);
}

/**
 * Lets `MARKET.FEED` contact an origin, such as `https://quotes.example.com`, for the rest of this process.
 * None is allowed at first, and no argument of a function can allow one.
 */
export function allowOrigin(origin: string): void {
  network.origins.allow(origin);
}
