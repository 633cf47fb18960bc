import { expect, onTestFinished } from "vitest";
import { nodeNetwork } from "../../src/feeds/node-network";
import { CATALOGUE } from "../../src/functions/catalogue";
import { createDesk } from "../../src/functions/desk";
import { MARKET_FEED } from "../../src/functions/market";
import { startQuoteServer } from "../support/quote-server.js";

export const quotes = (alder) => [
  ["Name", "Spread"],
  ["Alder", alder],
  ["Birch", 120],
];

export const soon = (read) => expect.poll(read, { timeout: 30_000, interval: 10 });

export async function openServer() {
  const server = await startQuoteServer();
  onTestFinished(server.close);
  return server;
}

/** A desk, and a server that it may contact, for one test. */
export async function openFeeds() {
  const server = await openServer();
  const network = nodeNetwork(() => "Allow it.");
  const desk = createDesk(undefined, CATALOGUE, network);
  for (const origin of [server.http, server.ws]) network.origins.allow(origin);

  /** A cell that holds the formula. It shows tables, and the messages of errors. */
  function cell(...args) {
    const interest = new AbortController();
    const shown = [];
    desk.stream(MARKET_FEED, args, interest.signal, (update) => shown.push(update.spill ?? update.error.message));
    const clear = () => interest.abort();
    onTestFinished(clear);
    return { shown, clear, latest: () => shown.at(-1) };
  }
  return { server, desk, cell, origins: network.origins, snapshot: (...args) => desk.call("MARKET.FEED", ...args) };
}
