import { describe, expect, it } from "vitest";
import { csvOf, redirectTo } from "../support/quote-server.js";
import { openFeeds, openServer, quotes, soon } from "./support.js";

describe("a polled feed", () => {
  it("shows each change once, to all its cells, from one series of requests", async () => {
    const { server, desk, cell } = await openFeeds();
    server.reply = csvOf(quotes(80));
    const first = cell(server.http, "every=0.1");
    await soon(() => server.requests.length).toBeGreaterThan(2);
    const second = cell(`${server.http}/#top`, "every=0.1s");
    expect(second.shown).toEqual([quotes(80)]);
    server.reply = csvOf(quotes(81));
    await soon(second.latest).toEqual(quotes(81));
    expect(first.shown).toEqual([quotes(80), quotes(81)]);
    expect(desk.feeds.list()).toMatchObject([{ formulas: 2, state: { is: "live" } }]);
  });

  it("shows a failure in place of its numbers, and recovers by itself", async () => {
    const { server, cell } = await openFeeds();
    server.reply = csvOf(quotes(80));
    const { shown, latest } = cell(`${server.http}/?token=secret`, "every=0.1");
    await soon(latest).toEqual(quotes(80));
    server.reply = (response) => response.writeHead(503).end(csvOf(quotes(1)));
    await soon(() => shown.length).toBe(2);
    server.reply = csvOf(quotes(80));
    await soon(() => shown).toEqual([quotes(80), `${server.http} answered with HTTP status 503.`, quotes(80)]);
  });

  it("fails when a reply stalls, and asks nothing more meanwhile", async () => {
    const { server, cell } = await openFeeds();
    server.reply = (response) => response.write("Name,Spread\nAlder,8");
    const { shown } = cell(server.http, "every=0.1; timeout=0.5");
    await soon(() => shown).toEqual([`${server.http} did not answer in full within 0.5 s.`]);
    expect(server.requests.length).toBeLessThanOrEqual(1);
  });

  it("gives a fresh snapshot on each call", async () => {
    const { server, snapshot } = await openFeeds();
    for (const spread of [80, 81]) {
      server.reply = csvOf(quotes(spread));
      expect(await snapshot(server.http)).toEqual(quotes(spread));
    }
  });
});

describe("an origin", () => {
  it("is not contacted until it is allowed, and its numbers go when it is removed", async () => {
    const { cell, origins, snapshot } = await openFeeds();
    const other = await openServer();
    other.reply = csvOf(quotes(80));
    const refusal = `${other.http} is not allowed, so it was not contacted. Allow it.`;
    const { shown, latest } = cell(other.http, "every=3600");
    await expect(snapshot(other.http)).rejects.toMatchObject({ kind: "bad-input", message: refusal });
    await expect(snapshot(other.ws)).rejects.toThrow(/is not allowed/);
    await soon(latest).toBe(refusal);
    expect(other.connections).toBe(0);

    origins.allow(other.http);
    await soon(latest).toEqual(quotes(80));
    origins.remove(other.http);
    await soon(() => shown).toEqual([refusal, quotes(80), refusal]);
    expect(other.requests).toHaveLength(1);
  });

  it("is reached by a redirect only if it is allowed too", async () => {
    const { server, origins, snapshot } = await openFeeds();
    const other = await openServer();
    other.reply = csvOf(quotes(80));
    server.reply = (response, { url }) => redirectTo(url === "/" ? "/moved" : other.http)(response);
    await expect(snapshot(server.http)).rejects.toThrow(
      `${server.http} redirects to ${other.http}, which is not allowed`,
    );
    server.movedTo = other.ws;
    await expect(snapshot(server.ws)).rejects.toThrow(/302/);
    expect(other.connections).toBe(0);
    origins.allow(other.http);
    expect(await snapshot(server.http)).toEqual(quotes(80));
  });

  it("may not redirect for ever, or out of HTTP", async () => {
    const { server, snapshot } = await openFeeds();
    server.reply = redirectTo("/");
    await expect(snapshot(server.http)).rejects.toThrow(/redirects more than 5 times/);
    server.reply = redirectTo("data:text/csv,80");
    await expect(snapshot(server.http)).rejects.toThrow(/not HTTP/);
  });
});

describe("MARKET.FEED's arguments", () => {
  it("are refused with what to write, before any contact", async () => {
    const { server, snapshot, cell } = await openFeeds();
    const refusals = [
      [["quotes.csv"], /source: found "quotes.csv". Write "demo", or an address/],
      [["data:text/csv,80"], /source: found/],
      [[server.http.replace("//", "//me:pass@")], /user name or password/],
      [[server.http, "every=0.05"], /option every: found 0.05. Write at least 0.1/],
      [[server.http, "timeout=soon"], /option timeout: found "soon". Write seconds/],
      [[server.http, "key=Name"], /option key: it is for a WebSocket/],
      [[server.ws, "names=5"], /option names: it is for the demo/],
      [[server.http, `allow=${server.http}`], /"allow" is not an option/],
    ];
    for (const [args, message] of refusals) {
      await expect(snapshot(...args)).rejects.toThrow(message);
      expect(cell(...args).shown).toEqual([expect.stringMatching(message)]);
    }
    expect(server.connections).toBe(0);
  });
});
