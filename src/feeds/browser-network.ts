import { MOST_BYTES, outage, tooLarge } from "./limits";
import type { Network, OpenSocket } from "./line";
import { AllowedOrigins, type OriginStore } from "./origins";
import { ownTimers } from "./timers";

const LOOPBACK = /^(?:localhost|127\.0\.0\.1|\[::1\])$/;

function whatToCheck({ protocol, hostname }: URL): string {
  const isPlain = !protocol.endsWith("s:") && !LOOPBACK.test(hostname);
  if (isPlain && globalThis.location?.protocol === "https:")
    return "The add-in can reach only https and wss addresses.";
  const cors = protocol.startsWith("http") ? ", that it allows this site by CORS," : "";
  return `Check that the server is running${cors} and that the browser lets this site reach its network.`;
}

/** A browser follows no redirect of a WebSocket. It hands over only whole messages, so their size is checked late. */
const openSocket: OpenSocket = (address, signal, receive) =>
  new Promise((_, reject) => {
    const failed = outage(`The connection to ${address.origin} failed. ${whatToCheck(address)}`);
    let socket: WebSocket;
    try {
      socket = new WebSocket(address);
    } catch {
      return reject(failed);
    }
    socket.binaryType = "arraybuffer";
    socket.onclose = () => reject(failed);
    socket.onopen = () => (socket.onclose = () => reject(outage(`${address.origin} closed the connection.`)));
    socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) => {
      const body = typeof data === "string" ? data : new Uint8Array(data);
      if (body.length > MOST_BYTES) reject(tooLarge(address.origin));
      else receive(body);
    };
    signal.addEventListener("abort", () => {
      socket.close();
      reject(signal.reason);
    });
  });

/** With no `store`, the origins are allowed only until the page closes. */
export function browserNetwork(store?: OriginStore, after = ownTimers): Network {
  return {
    origins: new AllowedOrigins(store),
    openSocket,
    after,
    howToAllow: () => "If you trust it, allow it under Feeds in the pane.",
    whatToCheck,
  };
}
