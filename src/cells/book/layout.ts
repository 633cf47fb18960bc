import { type Book, type Trade, tradeValue } from "../../engine/book/book";
import type { NetRisk } from "../../engine/book/net-risk";
import type { NameQuote } from "../../engine/market/quotes";
import { type Price, upfrontOf } from "../../engine/pricing/price";
import type { ResultColumn } from "../columns";
import { BASIS_POINT } from "../numbers";
import { spreadOf } from "../pricing/layout";
import { cs01ByTenor } from "../pricing/risk-layout";
import type { NameExposure, ScenarioResult, TradeExplanation, TradeGreeks, TradePrice } from "../results";

const PERCENT = 0.01;

/** The columns of these keys, each headed by its key unless a header is given. */
function columnsOf<Row>(...keys: ((keyof Row & string) | [keyof Row & string, string])[]): ResultColumn<Row>[] {
  return keys.map((one): ResultColumn<Row> => {
    const [key, header] = typeof one === "string" ? [one, one[0].toUpperCase() + one.slice(1)] : one;
    return { header, value: (row) => row[key as keyof Row] as number | string | undefined };
  });
}

export const TRADE_PRICE_COLUMNS = columnsOf<TradePrice>("trade", "spread", "upfront", ["pv", "PV"], "error", "method");
export const EXPOSURE_COLUMNS = columnsOf<NameExposure>(
  "name",
  ["cs01", "CS01"],
  "hedge",
  "jumpToDefault",
  "recovery01",
);
export const TRADE_GREEK_COLUMNS = columnsOf<TradeGreeks>(
  "trade",
  ["pv", "PV"],
  ["cs01", "CS01"],
  "correlation01",
  "rate01",
  "theta",
);
export const SCENARIO_COLUMNS = columnsOf<ScenarioResult>("scenario", ["pnl", "PnL"]);
export const EXPLANATION_COLUMNS = columnsOf<TradeExplanation>(
  "trade",
  "start",
  "time",
  "defaults",
  "spreads",
  "correlation",
  "rates",
  "end",
  "carry",
  "paid",
);

export function scenarioColumnsByTrade({ trades }: Book): ResultColumn<ScenarioResult>[] {
  return [
    SCENARIO_COLUMNS[0],
    ...trades.map(({ label }, place): ResultColumn<ScenarioResult> => ({
      header: label,
      value: ({ byTrade }) => byTrade[place],
    })),
  ];
}

export function tradePrice(trade: Trade, price: Price, method: TradePrice["method"]): TradePrice {
  const spread = price.annuity > 0 ? spreadOf(price) : undefined;
  const error = spread === undefined ? undefined : price.error / BASIS_POINT;
  return {
    trade: trade.label,
    spread,
    upfront: upfrontOf(price, trade.coupon),
    pv: tradeValue(trade, price) + 0,
    error,
    method,
  };
}

export function nameExposure(name: NameQuote, risk: NetRisk | undefined): NameExposure {
  if (!risk) return { name: name.label };
  const { spread, byTenor, hedge, jump, recovery } = risk;
  return {
    name: name.label,
    cs01: BASIS_POINT * spread,
    cs01ByTenor: cs01ByTenor(name, byTenor, 1),
    hedge,
    jumpToDefault: jump,
    recovery01: PERCENT * recovery,
  };
}
