import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer as createHttpServer, type Server } from "node:http";
import { createServer as createHttpsServer } from "node:https";
import type { AddressInfo } from "node:net";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { readWholeNumber } from "../cells/numbers";
import { DeskError } from "../engine/errors";
import { developmentCertificates, sideloadingSteps } from "./serve-excel";
import { siteHandler } from "./serve-site";

const USUAL_PORT = 3000;
const ANY_PORT = 0;

/** Whether the port was free. */
async function listen(server: Server, port: number): Promise<boolean> {
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EADDRINUSE") return false;
    throw error;
  }
}

/** Serves the site in `folder` on loopback, and prints where. */
export async function serveSite(folder: string, args: string[], print: (line: string) => void): Promise<Server> {
  const { values } = parseArgs({ args, options: { excel: { type: "boolean" }, port: { type: "string" } } });
  const asked = values.port ?? (process.env.PORT || undefined);
  const wanted = asked === undefined ? USUAL_PORT : readWholeNumber(asked, "--port", ANY_PORT, 65535);
  if (!existsSync(join(folder, "index.html"))) throw new DeskError("The site is not built. Run npm run build.");

  const handler = siteHandler(folder);
  const server = values.excel
    ? createHttpsServer(await developmentCertificates(print), handler)
    : createHttpServer(handler);
  // A sideloaded manifest names its port, so only the playground may move to another.
  const mayMove = asked === undefined && !values.excel;
  if (!(await listen(server, wanted)) && !(mayMove && (await listen(server, ANY_PORT)))) {
    throw new DeskError(`Port ${wanted} is in use. Stop what uses it, or choose another with --port.`);
  }

  const { port } = server.address() as AddressInfo;
  const address = `${values.excel ? "https" : "http"}://localhost:${port}/`;
  print(`Playground: ${address}`);
  print(values.excel ? sideloadingSteps(address) : "For Excel, start again with --excel.");
  print("Ctrl+C stops the server.");
  return server;
}

/** `copula-desk serve [--excel] [--port 3000]`. Resolves once the server listens. */
export async function serve(args: string[]): Promise<void> {
  await serveSite(join(dirname(fileURLToPath(import.meta.url)), "..", "site"), args, console.log);
}
