import type { Spill } from "../cells/cell";
import { DeskError } from "../engine/errors";
import { MOST_BYTES, outage, tooLarge } from "./limits";
import { checkAllowed, interval, type Connection, type Network, withDeadline } from "./line";
import { quotesOf, reading, readRows, textOf } from "./table";

const REDIRECTS = [301, 302, 303, 307, 308];
const MOST_REDIRECTS = 5;

/** Nothing of the user's goes out, no cache answers for a dead server, and no redirect is followed unchecked. */
const SETTINGS: RequestInit = {
  credentials: "omit",
  referrerPolicy: "no-referrer",
  cache: "no-store",
  redirect: "manual",
  headers: { Accept: "text/csv, application/json, */*;q=0.5" },
};

function resolved(address: string, base: URL): URL | undefined {
  try {
    return new URL(address, base);
  } catch {
    return undefined;
  }
}

function redirectOf(response: Response, from: URL): URL | undefined {
  if (response.type === "opaqueredirect") {
    throw outage(
      `${from.origin} redirects, and a browser cannot check where to. Write the final address as the source.`,
    );
  }
  const location = REDIRECTS.includes(response.status) && response.headers.get("Location");
  if (!location) return undefined;
  const target = resolved(location, from);
  if (!target?.protocol.startsWith("http")) throw outage(`${from.origin} redirects to something that is not HTTP.`);
  return target;
}

async function fetchAllowed(start: URL, network: Network, signal: AbortSignal): Promise<Response> {
  let address = start;
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    checkAllowed(network, address.origin, redirects > 0 ? start.origin : undefined);
    const response = await fetch(address, { ...SETTINGS, signal });
    const target = redirectOf(response, address);
    if (!target) return response;
    await response.body?.cancel();
    address = target;
  }
  throw outage(`${start.origin} redirects more than ${MOST_REDIRECTS} times.`);
}

/** Stops at the limit, whatever length the server announced. */
async function bytesOf(response: Response, origin: string): Promise<Uint8Array> {
  const chunks: BlobPart[] = [];
  const reader = response.body?.getReader();
  for (let length = 0, chunk; (chunk = (await reader?.read())?.value);) {
    length += chunk.length;
    if (length > MOST_BYTES) throw tooLarge(origin);
    chunks.push(chunk);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

async function fetchTable({ request, network }: Connection, signal: AbortSignal): Promise<Spill> {
  const address = new URL(request.source);
  let bytes: Uint8Array;
  let encoding: string | undefined;
  try {
    const response = await fetchAllowed(address, network, signal);
    if (response.status !== 200) throw outage(`${address.origin} answered with HTTP status ${response.status}.`);
    encoding = /charset="?([\w-]+)/i.exec(response.headers.get("Content-Type") ?? "")?.[1];
    bytes = await bytesOf(response, address.origin);
  } catch (error) {
    if (error instanceof DeskError) throw error;
    const code = (error as { cause?: { code?: string } }).cause?.code;
    throw outage(
      `The connection to ${address.origin} failed${code ? ` (${code})` : ""}. ${network.whatToCheck(address)}`,
    );
  }
  return reading(request, () => quotesOf(readRows(textOf(bytes, encoding), request)));
}

/** One request at a time, until one fails. */
export async function poll(line: Connection): Promise<never> {
  const { origin, timeout } = line.request;
  const late = (): DeskError => outage(`${origin} did not answer in full within ${timeout} s.`);
  for (;;) {
    const table = await withDeadline(line, late, ({ signal }) => fetchTable(line, signal));
    line.offer(() => table);
    await interval(line);
  }
}
