import type { Spill } from "../cells/cell";
import { playDemo } from "./demo";
import { outage } from "./limits";
import { type Connection, type Network, withDeadline } from "./line";
import { listen } from "./listen";
import { poll } from "./poll";
import type { FeedRequest } from "./request";

const CONNECTIONS = { demo: playDemo, http: poll, socket: listen };

/** Offers tables until the connection fails or the line's signal aborts, and then rejects. */
export function connect(line: Connection): Promise<never> {
  return CONNECTIONS[line.request.kind](line);
}

/** The first table of a connection of its own. It does not try again. */
export function snapshot(
  request: FeedRequest,
  network: Network,
  signal = new AbortController().signal,
): Promise<Spill> {
  // A WebSocket may greet before it quotes, so what cannot be read is the answer only if no table follows.
  let unreadable: unknown;
  const late = (): unknown => outage(`${request.origin} sent no table within ${request.timeout} s.`);
  const firstTable = (own: AbortSignal): Promise<Spill> =>
    new Promise((resolve, reject) => {
      const offer = (read: () => Spill): void => {
        try {
          resolve(read());
        } catch (error) {
          unreadable = error;
        }
      };
      connect({ request, network, signal: own, offer }).catch(reject);
    });
  return withDeadline({ request, network, signal }, late, (deadline) => firstTable(deadline.signal)).catch(
    (error: unknown) => {
      throw signal.aborted ? error : (unreadable ?? error);
    },
  );
}
