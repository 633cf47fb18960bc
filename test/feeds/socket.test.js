import { describe, expect, it, onTestFinished } from "vitest";
import { csvOf } from "../support/quote-server.js";
import { openFeeds, quotes, soon } from "./support.js";

/** A cell on a WebSocket that has sent its first table. */
async function listening(options) {
  const { server, cell } = await openFeeds();
  server.greeting = [JSON.stringify(quotes(80))];
  const watching = cell(server.ws, options);
  await soon(watching.latest).toEqual(quotes(80));
  return { server, ...watching };
}

describe("a WebSocket feed", () => {
  it("shows the last of a burst, and skips nearly all the rest", async () => {
    const { server, shown, latest } = await listening();
    for (let spread = 1; spread <= 5000; spread++) server.send(Buffer.from(csvOf(quotes(spread))));
    await soon(latest).toEqual(quotes(5000));
    expect(shown.length).toBeLessThan(100);
  });

  it("shows a closed connection at once, drops what was waiting, and reconnects", async () => {
    const { server, shown } = await listening("every=60");
    server.send(csvOf(quotes(81)));
    server.greeting = [csvOf(quotes(82))];
    server.hangUp();
    await soon(() => shown).toEqual([quotes(80), `${server.ws} closed the connection.`, quotes(82)]);
  });

  it("lives on heartbeats, and fails when they stop", async () => {
    const { server, shown, latest } = await listening("timeout=1");
    for (const beat of ["", "ping", "{}", '{"type":"heartbeat","time":1}', '{"heartbeat":17}', "Keep-Alive"]) {
      await new Promise((resolve) => setTimeout(resolve, 250));
      server.send(beat);
    }
    expect(shown).toEqual([quotes(80)]);
    await soon(latest).toBe(`${server.ws} has been silent for 1 s.`);
  });

  it("fails on heartbeats alone", async () => {
    const { server, cell } = await openFeeds();
    const beats = setInterval(() => server.send("ping"), 20);
    onTestFinished(() => clearInterval(beats));
    await soon(cell(server.ws, "timeout=0.3").latest).toBe(`${server.ws} sent no table within 0.3 s.`);
  });

  it("shows a message that is no table as an error, until the next table", async () => {
    const { server, latest } = await listening();
    server.send('{"Name":"Alder","Spread":81}');
    await soon(latest).toMatch(/If it is one changed row, write key=/);
    server.send(csvOf(quotes(82)));
    await soon(latest).toEqual(quotes(82));
    expect(server.connections).toBe(1);
  });

  it("hangs up on a message over 2 MB", async () => {
    const { server, latest } = await listening();
    server.send("8".repeat(2_000_001));
    await soon(latest).toMatch(/limit of 2 MB/);
  });

  it("closes when its last cell is cleared, but not when the formula is only entered again", async () => {
    const { server, cell } = await openFeeds();
    server.greeting = [csvOf(quotes(80))];
    const first = cell(server.ws);
    await soon(first.latest).toEqual(quotes(80));
    first.clear();
    const second = cell(server.ws);
    server.send(csvOf(quotes(81)));
    await soon(() => second.shown).toEqual([quotes(80), quotes(81)]);
    second.clear();
    await soon(server.listeners).toBe(0);
    expect([server.connections, first.shown.length]).toEqual([1, 1]);
  });

  it("gives as its snapshot the first table after any greeting, or else why there was none", async () => {
    const { server, snapshot } = await openFeeds();
    server.greeting = ["Welcome", csvOf(quotes(80)), csvOf(quotes(81))];
    for (const options of ["", "key=Name"]) expect(await snapshot(server.ws, options)).toEqual(quotes(80));
    await soon(server.listeners).toBe(0);
    server.greeting = ["Wrong token"];
    for (const options of ["timeout=1", "timeout=1; key=Name"]) {
      await expect(snapshot(server.ws, options)).rejects.toThrow(/Wrong token/);
    }
  });
});

describe("a WebSocket feed with key=", () => {
  it("loses no change in a burst, and keeps the rows in their order", async () => {
    const { server, latest } = await listening("key=name");
    server.send('{"Spread":121,"Name":"Birch"}');
    server.send('{"Name":"Ping","Spread":95}');
    server.send("[]");
    server.send("Name,Recovery\nPing,0.3");
    for (let spread = 1; spread <= 500; spread++) server.send(`[{"Name":"Alder","Spread":${spread}},{"Name":"Birch"}]`);
    await soon(latest).toEqual([
      ["Name", "Spread", "Recovery"],
      ["Alder", 500, ""],
      ["Birch", 121, ""],
      ["Ping", 95, 0.3],
    ]);
  });

  it.each(['{"Name":"Alder","Spread":null}', "Name,Spread\nAlder,"])("withdraws a quote on %j", async (message) => {
    const { server, latest } = await listening("key=Name");
    server.send(message);
    await soon(latest).toEqual(quotes(""));
  });

  it.each(['{"Ticker":"Alder","Spread":81}', "Alder,81"])("starts afresh, unable to read %s", async (change) => {
    const { server, shown } = await listening("key=Name");
    server.greeting = ["Name,Spread\nBirch,125"];
    server.send(change);
    server.send('{"Name":"Birch","Spread":121}');
    await soon(() => shown).toEqual([
      quotes(80),
      expect.stringContaining('no column "Name" for key='),
      [
        ["Name", "Spread"],
        ["Birch", 125],
      ],
    ]);
  });

  it("does not take changes for the whole table when it could not read the first message", async () => {
    const { server, snapshot } = await openFeeds();
    server.greeting = ['[["Name","Spread"],["Alder",80],["Birch"]]', '{"Name":"Alder","Spread":81}'];
    await expect(snapshot(server.ws, "key=Name")).rejects.toThrow(/row 3 has 1 values/);
  });

  it("cannot grow without bound", async () => {
    const { server, latest } = await listening("key=Name");
    for (let row = 0; row < 100; row++) server.send(`Name,Spread\n${row}${"x".repeat(30_000)},80`);
    await soon(latest).toMatch(/its text has grown past 2 MB/);
  });
});
