import { execFile } from "node:child_process";
import { resolve } from "node:path";
import { describe, expect, it } from "vitest";
import packageJson from "../../package.json";
import { openServer, quotes } from "../feeds/support.js";
import { csvOf } from "../support/quote-server.js";

/** Not synchronous, since the server runs in this process. The child must end by itself. */
const node = (...args) =>
  new Promise((done) =>
    execFile(process.execPath, args, { timeout: 60_000 }, (error, stdout, stderr) =>
      done({ status: error ? error.code : 0, stdout, stderr }),
    ),
  );
const command = (...args) => node(resolve(packageJson.bin["copula-desk"]), "call", "MARKET.FEED", ...args);

describe("MARKET.FEED outside a sheet", () => {
  it("prints one snapshot from an origin that a flag allows, with formulas disarmed", async () => {
    const server = await openServer();
    server.reply = "=1+1,80";
    server.greeting = [csvOf(quotes(80))];
    const refused = await command(server.http);
    expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining(`--allow-origin ${server.http}`) });
    expect(server.connections).toBe(0);

    const flags = ["--allow-origin", server.http, `--allow-origin=${server.ws}`];
    expect(await command(server.http, ...flags)).toEqual({ status: 0, stdout: `"'=1+1",80\n`, stderr: "" });
    expect(await command(server.ws, ...flags)).toEqual({ status: 0, stdout: `${csvOf(quotes(80))}\n`, stderr: "" });
    server.isDown = true;
    expect(await command(server.ws, ...flags)).toMatchObject({ status: 3, stdout: "" });
  });

  it("gives call() one snapshot after allowOrigin()", async () => {
    const server = await openServer();
    server.greeting = [csvOf(quotes(80))];
    const script = `
      import { allowOrigin, call } from "copula-desk";
      const refusal = await call("MARKET.FEED", "${server.ws}").catch(({ message }) => message);
      allowOrigin("${server.ws}");
      console.log(JSON.stringify([refusal, await call("MARKET.FEED", "${server.ws}")]));`;
    const { status, stdout } = await node("--input-type=module", "--eval", script);
    expect([status, JSON.parse(stdout)]).toEqual([0, [expect.stringContaining("allowOrigin("), quotes(80)]]);
  });
});
