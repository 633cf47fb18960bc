import { MOST_BYTES, outage, tooLarge } from "./limits";
import type { Network, OpenSocket } from "./line";
import { AllowedOrigins } from "./origins";
import { ownTimers } from "./timers";

const openSocket: OpenSocket = async (address, signal, receive) => {
  const { WebSocket } = await import("ws");
  signal.throwIfAborted();
  return new Promise((_, reject) => {
    const socket = new WebSocket(address, { maxPayload: MOST_BYTES, followRedirects: false });
    socket.on("message", (data: Buffer) => receive(data));
    socket.on("close", () => reject(outage(`${address.origin} closed the connection.`)));
    socket.on("error", ({ code, message }: NodeJS.ErrnoException) => {
      if (code === "WS_ERR_UNSUPPORTED_MESSAGE_LENGTH") reject(tooLarge(address.origin));
      else reject(outage(`The connection to ${address.origin} failed (${code ?? message}).`));
    });
    // A polite close would keep the process waiting for a dead server.
    signal.addEventListener("abort", () => socket.terminate());
  });
};

/** A program starts with no origin allowed, whatever its user has allowed in the pane. */
export function nodeNetwork(howToAllow: Network["howToAllow"]): Network {
  return {
    origins: new AllowedOrigins(),
    openSocket,
    after: ownTimers,
    howToAllow,
    whatToCheck: () => "Check that the server is running.",
  };
}
