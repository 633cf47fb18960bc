import { FEED_OPTIONS, readFeedRequest } from "../feeds/request";
import type { StreamingFunction } from "./declaration";

export const MARKET_FEED: StreamingFunction = {
  name: "MARKET.FEED",
  summary: "Streams a table of quotes from a CSV or JSON address, from a WebSocket, or from a built-in demo market.",
  keywords: ["live quotes", "real time", "market data", "live prices", "ticks", "RTD"],
  parameters: [
    {
      name: "source",
      help: 'An https, http, wss or ws address whose origin you have allowed under Feeds in the pane, or "demo".',
    },
  ],
  options: FEED_OPTIONS,
  example: ["demo", "names=4"],
  feed: ([source], options) => readFeedRequest(source, options),
};
