import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { openFeeds, quotes } from "./support.js";

async function read(reply, options) {
  const { server, snapshot } = await openFeeds();
  server.reply = reply;
  return snapshot(server.http, options);
}

const RECORDS = '[{"Name":"Alder","Spread":80.5},{"Spread":120,"Name":"Birch"}]';

describe("a feed's reply", () => {
  it.each([
    ["CSV", "Name,Spread\nAlder,80.5\nBirch,120\n"],
    ["CSV with decimal commas, in UTF-16", Buffer.from("\ufeffName;Spread\r\nAlder;80,5\r\nBirch;120", "utf16le")],
    ["JSON rows", JSON.stringify(quotes(80.5))],
    ["JSON records", `\ufeff ${RECORDS}`],
    ["JSON columns", '{"time":1,"Name":["Alder","Birch"],"Spread":[80.5,120]}'],
    ["JSON columns and data", '{"columns":["Name","Spread"],"index":[0,1],"data":[["Alder",80.5],["Birch",120]]}'],
    ["the one list in an envelope", `{"time":1,"data":{"source":"desk","quotes":${RECORDS}}}`],
    ["an envelope with no error", `{"error":null,"success":true,"data":${RECORDS}}`],
    ["the list that path= names", `{"rates":[{"a":1}],"data":[{"quotes":${RECORDS}}]}`, "path=data.0.quotes"],
  ])("is read from %s", async (_, reply, options) => expect(await read(reply, options)).toEqual(quotes(80.5)));

  it("has a column for each nested field, and a blank for what a record lacks", async () => {
    expect(await read('[{"Name":"A","Spread":{"1Y":50,"5Y":80}},{"Name":"B","Spread":{"1Y":null}}]')).toEqual([
      ["Name", "Spread 1Y", "Spread 5Y"],
      ["A", 50, 80],
      ["B", "", ""],
    ]);
  });

  it("is decoded in the character set that the server states", async () => {
    const reply = (response) =>
      response
        .setHeader("Content-Type", "text/csv; charset=windows-1250")
        .end(Buffer.from("\x8akoda,\xa3,80", "latin1"));
    expect(await read(reply)).toEqual([["Škoda", "Ł", 80]]);
  });

  it("keeps text as text", async () => {
    const texts = ["=1+1", "@SUM(A1)", "<b>Alder</b>", "007", "#N/A"];
    expect(await read(`${texts},80`)).toEqual([[...texts, 80]]);
    expect(await read(JSON.stringify([[...texts, "80"]]))).toEqual([[...texts, "80"]]);
  });

  it("with an error for a quote is refused by the pricing functions, not priced without it", async () => {
    const { desk } = await openFeeds();
    const table = await read("Name,1Y,5Y\nAlder,50,#N/A\nBirch,60,120");
    await expect(desk.call("BASKET.SPREAD", table, 1, 5, 0.03, 0.3)).rejects.toThrow(/Alder.*#N\/A/);
  });

  const wide = JSON.stringify(Array.from({ length: 400 }, (_, field) => ({ [`f${field}`]: 1 })));
  it.each([
    ["nothing", "", /it is empty/],
    ["an empty list", "[]", /it has no numbers/],
    ["a notice", "Down for maintenance", /no numbers, and starts with "Down for maintenance"/],
    ["a page", "<!doctype html><p>Sign in, 1", /a web page/],
    ["cut JSON", RECORDS.slice(0, -9), /not valid JSON/],
    ["one record", '{"Name":"Alder","Spread":80}', /the fields Name, Spread, and no list/],
    ["an error", '{"error":"limit","code":429}', /reports an error: "limit"/],
    ["an error in a list", '[{"error":"limit","code":429}]', /reports an error: "limit"/],
    ["a list of errors", '{"errors":[{"why":"limit","line":3}],"data":null}', /reports an error: "limit"/],
    ["an error in columns", '{"message":["limit"],"status_code":[429]}', /reports an error: "limit"/],
    ["a failure with details", '{"success":false,"details":[{"quota":100}]}', /reports an error/],
    ["two lists", `{"bid":${RECORDS},"ask":${RECORDS}}`, /several lists: bid, ask. Choose one with path=/],
    ["a short row", '[["Name","1Y","5Y"],["Alder",80]]', /row 2 has 2 values, and the first 3/],
    ["a short column", '{"Name":["A","B"],"Spread":[80]}', /column "Spread" has 1 values/],
    ["a list in a field", '[{"Spread":[80,90]}]', /"Spread" holds more than one value/],
    ["an endless name", `[{"${"x".repeat(300)}":{"5Y":80}}]`, /is too long/],
    ["a stray comma", "Name,Spread\nAlder,1,036.5", /row 2 has 3 values under a header of 2/],
    ["too many cells", wide, /401 rows of 400, and the limit is 100,000 cells/],
    ["no such path", '{"data":[1]}', /no "constructor" for path=, only data/, "path=constructor"],
  ])("of %s is #N/A", async (_, reply, message, options) => {
    await expect(read(reply, options)).rejects.toMatchObject({
      kind: "no-solution",
      message: expect.stringMatching(message),
    });
  });

  it("is cut off at 2 MB, whether endless or compressed", async () => {
    const rows = "Alder,80\n".repeat(10_000);
    const endless = (response) => response.on("drain", () => response.write(rows)).write(rows);
    const compressed = (response) => response.setHeader("Content-Encoding", "gzip").end(gzipSync(rows.repeat(30)));
    for (const reply of [endless, compressed]) await expect(read(reply)).rejects.toThrow(/limit of 2 MB/);
  });

  it("that ends early, or is only a part, is not read", async () => {
    const cut = (response) => response.setHeader("Content-Length", 99).write("Alder,8", () => response.destroy());
    await expect(read(cut)).rejects.toThrow(/connection to .* failed/);
    await expect(read((response) => response.writeHead(206).end("Alder,8"))).rejects.toThrow(/HTTP status 206/);
  });
});
