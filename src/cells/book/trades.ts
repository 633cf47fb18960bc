// The `trades` argument, as far as it can be read without the portfolio.
import type { Trade } from "../../engine/book/book";
import type { Tranche } from "../../engine/products/tranche";
import { type Cell, type Range, quoteCell } from "../cell";
import { COUPON as COUPON_OPTION, UPFRONT as UPFRONT_OPTION } from "../contract";
import { parseQuantity } from "../numbers";
import type { Options } from "../options";
import { refuseTwoCurrencies } from "../portfolio/currencies";
import { labelKey } from "../portfolio/labels";
import { readAmounts } from "../portfolio/terms";
import { withoutIgnored } from "../table/ignore";
import { type Field, defineTable } from "../table/layout";
import { findColumn, noTable, readTable, requireColumn } from "../table/read";
import { readTermColumn } from "../table/terms";
import { readTranches } from "../tranches";
import { readWord } from "../words";
import { TableRow, rowsOf } from "./records";

const TRADE: Field = { title: "Trade", synonyms: ["Id", "Name", "Trade Id", "Deal", "Ref"], role: "label" };
const TYPE: Field = {
  title: "Type",
  synonyms: ["Trade Type", "Product", "Product Type", "Instrument", "Kind"],
  role: "essential",
  strict: true,
};
export const POOL: Field = {
  title: "Pool",
  synonyms: ["Portfolio", "Names", "Underlying", "Reference", "Reference Entity"],
  strict: true,
};
const ATTACH: Field = { title: "Attach", synonyms: ["Attachment", "AP", "Lower"] };
const DETACH: Field = { title: "Detach", synonyms: ["Detachment", "DP", "Upper"] };
const RANK: Field = { title: "Rank", synonyms: ["Nth", "Kth"] };
const MATURITY: Field = { title: "Maturity", synonyms: ["Tenor", "Term", "End Date"], role: "essential" };
const COUPON: Field = {
  title: "Coupon",
  synonyms: ["Running", "Running Spread", "Running Coupon", "Cpn"],
  lookalikes: ["Spread", "Premium"],
};
const UPFRONT: Field = { title: "Upfront", synonyms: ["Up-front", "PUF"] };
const NOTIONAL: Field = {
  title: "Notional",
  synonyms: ["Nominal", "Notl"],
  lookalikes: ["Amount", "Size", "Quantity", "Position"],
};
const SIDE: Field = {
  title: "Side",
  synonyms: ["Direction", "Buy/Sell", "Protection"],
  lookalikes: ["B/S", "Long/Short", "Way"],
  strict: true,
};
export const OWN_COPULA: Field = {
  title: "Copula",
  synonyms: ["Correlation", "Rho"],
  lookalikes: ["Model"],
  strict: true,
};
const TRADES = {
  ...defineTable("trades", [
    TRADE,
    TYPE,
    POOL,
    ATTACH,
    DETACH,
    RANK,
    MATURITY,
    COUPON,
    UPFRONT,
    NOTIONAL,
    SIDE,
    OWN_COPULA,
  ]),
  keepsEveryRow: true,
};

const MOST_TRADES = 10_000;

const TYPES = ["tranche", "basket", "cds", "index"] as const;
const OTHER_WORDS: Readonly<Record<string, TradeType>> = {
  cdo: "tranche",
  ftd: "basket",
  ntd: "basket",
  "single name": "cds",
};
export type TradeType = (typeof TYPES)[number];

export interface WrittenTrade extends Pick<Trade, "label" | "coupon" | "upfront" | "notional"> {
  readonly row: TableRow;
  readonly type: TradeType;
  readonly pool: string | undefined;
  readonly maturity: Cell;
  readonly tranche?: Tranche;
  readonly rank?: Cell;
  readonly copula: Cell;
}

function readType(row: TableRow): TradeType {
  const written = row.text(TYPE)?.toLowerCase();
  if (written !== undefined)
    return Object.hasOwn(OTHER_WORDS, written)
      ? OTHER_WORDS[written]
      : row.reading(() => readWord(written, "Type", TYPES));
  if (row.text(DETACH) || row.text(RANK)) return row.text(DETACH) ? "tranche" : "basket";
  throw row.fault(`it has no Type. Write one of ${TYPES.join(", ")}.`);
}

function readContract(row: TableRow, type: TradeType): Pick<WrittenTrade, "tranche" | "rank"> {
  const isWholePool = type === "index" && parseQuantity(row.cell(DETACH))?.value === 1;
  const stray = [
    ...(type === "tranche" ? [] : isWholePool ? [ATTACH] : [ATTACH, DETACH]),
    ...(type === "basket" ? [] : [RANK]),
  ].find((field) => row.text(field));
  if (stray) throw row.fault(`a trade of the type ${type} has none. Clear the cell, or change the Type.`, stray);
  if (type === "basket") {
    const rank = row.text(RANK) ? row.cell(RANK) : row.text(TYPE)?.toLowerCase() === "ftd" ? 1 : undefined;
    if (rank === undefined) throw row.fault("a basket needs its Rank. Write 1 for first to default.");
    return { rank };
  }
  if (type !== "tranche") return {};
  if (!row.text(DETACH))
    throw row.fault("a tranche needs its Attach and Detach. Write fractions, such as 0.03 and 0.07.");
  if (row.isBlank(ATTACH)) throw row.fault("a tranche needs its Attach. Write 0 for the equity tranche.");
  return {
    tranche: row.reading(() => readTranches([[row.withUnit(ATTACH) ?? 0]], [[row.withUnit(DETACH)]]).tranches[0]),
  };
}

function readNotional(row: TableRow, amount: number): number {
  if (!(Math.abs(amount) > 0 && Math.abs(amount) <= 1e18))
    throw row.fault("write an amount other than 0, such as 1e7.", NOTIONAL);
  const written = row.text(SIDE);
  if (written === undefined) return amount;
  const side = /^(?:(b|buy|buyer|bought)|s|sell|seller|sold)(?: protection)?$/i.exec(written);
  if (!side) throw row.fault(`found ${quoteCell(written)}. Write buy or sell, of protection.`, SIDE);
  if (amount < 0)
    throw row.fault("it has both a Side and a negative Notional, which may sell twice over. Keep one of the two.");
  return side[1] ? amount : -amount;
}

function readCoupon(row: TableRow): number {
  const cell = row.withUnit(COUPON);
  if (cell !== null) return row.reading(() => COUPON_OPTION.read(cell, row.place(COUPON)));
  throw row.fault("it has no Coupon. Write its running coupon in bp, or the text '0bp for none.");
}

export function readTrades(source: Range, options: Options): WrittenTrade[] {
  const range = withoutIgnored(source, options, TRADES);
  const table = readTable(range, TRADES, MOST_TRADES);
  if (!table) throw noTable(range, TRADES, "Trade, Type, Pool, Attach, Detach, Rank, Maturity, Coupon, Notional, Side");
  const amounts = findColumn(table, NOTIONAL);
  if (amounts) refuseTwoCurrencies(table, amounts);
  const notionals = amounts && readAmounts(table, amounts);
  const maturities = readTermColumn(table, requireColumn(table, MATURITY), options);
  const seen = new Set<string>();
  return rowsOf(table).map((row) => {
    const label = row.text(TRADE) ?? `Trade ${row.index + 1}`;
    if (seen.has(labelKey(label))) throw row.fault("this label is there twice. Give each trade its own.");
    seen.add(labelKey(label));
    const type = readType(row);
    return {
      row,
      label,
      type,
      ...readContract(row, type),
      pool: row.text(POOL),
      maturity: maturities[row.index],
      coupon: readCoupon(row),
      upfront: row.reading(() => UPFRONT_OPTION.read(row.withUnit(UPFRONT) ?? 0, row.place(UPFRONT))),
      notional: readNotional(row, notionals?.[row.index] ?? 1),
      copula: row.cell(OWN_COPULA),
    };
  });
}
