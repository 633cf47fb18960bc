import type { ServerOptions } from "node:https";

/** Microsoft's certificate for localhost. The first time, the system asks whether to trust it. */
export async function developmentCertificates(): Promise<ServerOptions> {
  // Not bundled, as it runs scripts from its own folder.
  const { getHttpsServerOptions } = await import(/* webpackIgnore: true */ "office-addin-dev-certs");
  return getHttpsServerOptions();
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
