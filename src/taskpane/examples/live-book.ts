import { syntheticName } from "../../cells/synthetic";
import { type Example, FORMATS, formula, heading, inputList, inputTable, intro, tableLooks } from "./example";

const { spread, percent, point, plain, amount } = FORMATS;
const FIVE_NAMES = Array.from({ length: 5 }, (_, index) => syntheticName(index)).join("; ");

const TRADES = [
  ["Trade", "Type", "Attach", "Detach", "Rank", "Maturity", "Coupon", "Notional", "Side", "Pool"],
  ["Equity", "tranche", 0, 0.05, "", "5Y", 500, 5e6, "sell", ""],
  ["Mezzanine", "tranche", 0.05, 0.12, "", "5Y", 300, 1e7, "buy", ""],
  ["First to default", "basket", "", "", 1, "3Y", 400, 4e6, "sell", FIVE_NAMES],
  ["Index hedge", "index", "", "", "", "5Y", 100, 1e7, "buy", ""],
  ["Single name", "cds", "", "", "", "5Y", 100, 2e6, "buy", syntheticName(1)],
];

const SCENARIOS = [
  ["Scenario", "Widen", "Correlation", "Default"],
  ["Wider", 0.5, "", ""],
  ["Tighter", -0.3, "", ""],
  ["Correlation up", "", 0.1, ""],
  ["One default", "", "", syntheticName(3)],
];

export const LIVE_BOOK: Example = {
  name: "Live book",
  summary: "Five trades on the demo feed: their values, their net risk by name, and four scenarios.",
  keywords: ["BOOK.PRICE", "BOOK.RISK", "BOOK.STRESS", "MARKET.FEED", "blotter", "stress test", "live quotes"],
  widths: [16, 130, 76, 88, 124, 92, 76, 110, 88, 56, 150, 24, 24, 140, 72, 76],
  focus: "B13",
  names: { Trades: "B5:K10", Quotes: "N5:P25" },
  blocks: () => [
    ...intro("A book on a live feed", "The quotes are made up, and move by themselves. Feeds can pause them."),
    heading("B4", "Trades"),
    ...inputTable("B5", TRADES, ["text", plain, point, point, plain, plain, plain, amount, plain, "text"]),
    heading("N4", "Quotes, in bp"),
    ...tableLooks("N5:P25", ["text", spread, point]),
    formula("N5", '=MARKET.FEED("demo", "names=20")'),
    heading("H12", "Terms"),
    ...inputList(
      "H13",
      [
        ["Rate", 0.03],
        ["Correlation", 0.3],
      ],
      [percent, point],
    ),
    heading("B12", "Values"),
    ...tableLooks("B13:E18", ["text", spread, percent, amount]),
    formula("B13", '=BOOK.PRICE(Trades, Quotes, I13, I14, "columns=Trade, Spread, Upfront, PV")'),
    heading("B20", "Scenarios"),
    ...inputTable("B21", SCENARIOS, ["text", point, point, plain]),
    ...tableLooks("H21:I25", ["text", amount]),
    formula("H21", "=BOOK.STRESS(Trades, Quotes, I13, I14, B21:E25)"),
    heading("B27", "Net risk"),
    ...tableLooks("B28:F48", ["text", amount, amount, amount, amount]),
    formula("B28", "=BOOK.RISK(Trades, Quotes, I13, I14)"),
  ],
};
