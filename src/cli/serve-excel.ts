import { existsSync, readFileSync } from "node:fs";
import type { ServerOptions } from "node:https";
import { homedir } from "node:os";
import { join } from "node:path";
import { DeskError } from "../engine/errors";

/** Where Microsoft's tool keeps its files. */
const certificateFile = (name: string): string => join(homedir(), ".office-addin-dev-certs", name);

/** Adding to what the system trusts may need rights that the user lacks. The certificate is made before that. */
function untrustedCertificates(error: Error, print: (line: string) => void): ServerOptions {
  const [ca, cert, key] = ["ca.crt", "localhost.crt", "localhost.key"].map(certificateFile);
  if (![ca, cert, key].every(existsSync))
    throw new DeskError(`--excel: no certificate could be made. ${error.message}`);
  print(`${error.message.trim()}\nExcel will not load the add-in until its browser or system trusts ${ca}.\n`);
  return { ca: readFileSync(ca), cert: readFileSync(cert), key: readFileSync(key) };
}

/** Microsoft's certificate for localhost. The first time, the system asks whether to trust it. */
export async function developmentCertificates(print: (line: string) => void): Promise<ServerOptions> {
  // Not bundled, as it runs scripts from its own folder.
  const { getHttpsServerOptions } = await import(/* webpackIgnore: true */ "office-addin-dev-certs");
  return getHttpsServerOptions().catch((error: Error) => untrustedCertificates(error, print));
}

export function sideloadingSteps(address: string): string {
  return `
Save ${address}manifest.xml, then load it into Excel:

  Windows  Put it in a shared folder. Add the folder's network path under File > Options > Trust Center >
           Trust Center Settings > Trusted Add-in Catalogs, tick Show in Menu, and restart Excel.
           Then Home > Add-ins > More Add-ins > Shared Folder > Copula Desk.
  Mac      Put it in ~/Library/Containers/com.microsoft.Excel/Data/Documents/wef and restart Excel.
           Then Home > Add-ins > Copula Desk.
  Web      Home > Add-ins > More Add-ins > My Add-ins > Upload My Add-in.
`;
}
