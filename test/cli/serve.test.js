import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { Server as HttpsServer } from "node:https";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { getHttpsServerOptions } from "office-addin-dev-certs";
import { afterAll, afterEach, describe, expect, it, vi } from "vitest";
import { serveSite } from "../../src/cli/serve";

// The real one adds a certificate authority to the system.
vi.mock("office-addin-dev-certs", () => ({ getHttpsServerOptions: vi.fn(async () => ({})) }));

const parent = mkdtempSync(join(tmpdir(), "copula-desk-"));
const folder = join(parent, "site");
mkdirSync(folder);
writeFileSync(join(parent, "outside.txt"), "outside");
writeFileSync(join(folder, "index.html"), "playground");
writeFileSync(join(folder, "functions.json"), "{}");
writeFileSync(join(folder, "manifest.xml"), '<Url DefaultValue="https://localhost:3000/taskpane.html"/>');

const servers = [];
afterEach(() => servers.splice(0).forEach((server) => server.close()));
afterAll(() => rmSync(parent, { recursive: true }));

async function start(...args) {
  const lines = [];
  const server = await serveSite(folder, args, (line) => lines.push(line));
  servers.push(server);
  const { port } = server.address();
  return { server, port, printed: lines.join("\n"), address: `http://localhost:${port}/` };
}

/** Unlike `fetch`, sends the path as it is written. */
const statusOf = (port, path) =>
  new Promise((resolve) => get({ host: "127.0.0.1", port, path }, (response) => resolve(response.resume().statusCode)));

describe("serve", () => {
  it("listens on loopback and prints an address that opens on the playground", async () => {
    const { server, printed, address } = await start("--port", "0");
    expect(server.address().address).toBe("127.0.0.1");
    expect(printed).toContain(address);
    expect(await (await fetch(address)).text()).toBe("playground");
  });

  it("writes its own port into the manifest", async () => {
    const { address, port } = await start("--port", "0");
    expect(await (await fetch(`${address}manifest.xml`)).text()).toContain(`https://localhost:${port}/taskpane.html`);
  });

  it("lets Excel on the web read the metadata", async () => {
    const { address } = await start("--port", "0");
    expect((await fetch(`${address}functions.json`)).headers.get("access-control-allow-origin")).toBe("*");
  });

  it.each(["/../outside.txt", "/%2e%2e/outside.txt", "/..%2foutside.txt", "/..\\outside.txt", "/%", "/%00"])(
    "serves nothing for %s",
    async (path) => {
      const { port } = await start("--port", "0");
      expect(await statusOf(port, path)).toBe(404);
      expect(await statusOf(port, "/")).toBe(200);
    },
  );

  it("only answers reads", async () => {
    const { address } = await start("--port", "0");
    expect((await fetch(address, { method: "POST" })).status).toBe(405);
  });

  it("says so when the port that was asked for is in use", async () => {
    const { port } = await start("--port", "0");
    await expect(start("--port", String(port))).rejects.toThrow(`Port ${port} is in use`);
  });

  it("refuses a port that is not one", async () => {
    await expect(start("--port", "web")).rejects.toThrow(/--port: found "web"/);
  });

  it("serves HTTPS for Excel, and says how to sideload on each platform", async () => {
    const { server, printed, port } = await start("--excel", "--port", "0");
    expect(server).toBeInstanceOf(HttpsServer);
    expect(printed).toContain(`https://localhost:${port}/manifest.xml`);
    expect(printed).toMatch(/Windows.*Mac.*Web/s);
  });

  it("serves HTTPS even if the system refuses to trust the certificate, and says which file to trust", async () => {
    const certificates = join(parent, ".office-addin-dev-certs");
    const paths = ["ca.crt", "localhost.crt", "localhost.key"].map((name) => join(certificates, name));
    for (const variable of ["HOME", "USERPROFILE"]) vi.stubEnv(variable, parent);
    getHttpsServerOptions.mockRejectedValue(new Error("Unable to install the CA certificate."));
    await expect(start("--excel", "--port", "0")).rejects.toThrow("no certificate could be made");

    const { generateCertificates } = await vi.importActual("office-addin-dev-certs");
    await generateCertificates(...paths);
    const { server, printed } = await start("--excel", "--port", "0");
    expect(server).toBeInstanceOf(HttpsServer);
    expect(printed).toContain(`trusts ${paths[0]}`);
  });
});
