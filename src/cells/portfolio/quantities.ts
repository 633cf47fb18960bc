// Where columns are headed by names, as they are beside tenors or dates, some headers are no names.
import { NEUTRAL_WORDS, splitHeader } from "../table/header-text";
import { type Field, LOOSE } from "../table/layout";
import { isSummaryLabel } from "../table/summaries";
import { NAME, PORTFOLIO, SPREAD, TENOR } from "./fields";

/** What a header stands for, if not for a name. */
export type HeadedQuantity =
  /** `header` is one by which a portfolio knows the field. */
  | { readonly kind: "field"; readonly field: Field; readonly header: string }
  | { readonly kind: "time" | "rate" | "unrelated" };

/** A header counts if it has one of the `telling` words, and otherwise only these, `also` and neutral ones. */
function vocabulary(telling: string, also = ""): (words: readonly string[]) => boolean {
  const [own, others] = [new Set(telling.split(" ")), new Set(also.split(" "))];
  const fits = (word: string): boolean =>
    own.has(word) || others.has(word) || NEUTRAL_WORDS.has(word) || /^\d/.test(word);
  return (words) => words.some((word) => own.has(word)) && words.every(fits);
}

const isQuote = vocabulary("cds quote quotes quoted last close closing px level value par market mkt premium", "price");
const isTime = vocabulary(
  "tenor tenors term maturity maturities expiry expiration time t ttm tau pillar horizon period date dates dt dcf yearfrac year years yrs month months day days laufzeit jahre plazo maturite echeance scadenza",
  "frac fraction end start payment count num number",
);
const isRate = vocabulary(
  "discount discounts disc df dfs discountfactor zero zcb yield yields libor euribor ois sofr estr sonia swap forward fwd interest free rf r rate rates",
  "risk factors coupon cpn spot bond price",
);
/** Delta and the like are missing, since they are companies too. */
const isUnrelated = vocabulary(
  "change changes chg duration dv pv cs rpv annuity leg accrual accrued rating volume volatility stdev high low open prev previous error source liquidity depth width bid ask offer price currency ccy unnamed probability factor",
  "risky premium protection default fee spread size daily",
);

export const isTimeHeader = (header: string): boolean => isTime(splitHeader(header)?.words ?? []);

/** As DF, RR and CS are, though each is also short for a quantity. */
export const mayBeTicker = (header: string): boolean => /^(?!OIS|LGD|EAD|CDS|TTM)[A-Z]{1,3}$/.test(header.trim());

export function quantityOf(header: string): HeadedQuantity | undefined {
  const text = splitHeader(header);
  const heading = PORTFOLIO.recognise(header);
  // 3M is a company, and a total is judged by its numbers.
  if (!text || isSummaryLabel(header) || (heading?.bare && heading.index !== undefined)) return undefined;
  if (heading?.field === TENOR) return { kind: "time" };
  if (heading && heading.field !== NAME && (heading.fit < LOOSE || heading.bare || heading.side)) {
    return { kind: "field", field: heading.field, header };
  }
  const { words, unit } = text;
  if (isQuote(words) || (words.length === 0 && unit))
    return { kind: "field", field: SPREAD, header: `Spread ${header}`.replace(/premium|price/gi, "") };
  return isTime(words)
    ? { kind: "time" }
    : isRate(words)
      ? { kind: "rate" }
      : isUnrelated(words)
        ? { kind: "unrelated" }
        : undefined;
}

/** `Aster Bid` or `Recovery_Aster` as a name and its quantity. Companies are called Energy Recovery too. */
export function splitName(header: string): { name: string; quantity: HeadedQuantity } | undefined {
  const gaps = [...header.matchAll(/[\s_:./-]+/g)].map(({ index, 0: gap }) => [
    header.slice(0, index),
    header.slice(index + gap.length),
  ]);
  const ways = [...gaps, ...gaps.map(([before, after]) => [after, before]).reverse()];
  for (const [name, rest] of ways) {
    const quantity = quantityOf(rest);
    if (quantity && name !== "" && !(quantity.kind === "field" && quantity.header !== rest)) return { name, quantity };
  }
  return undefined;
}
