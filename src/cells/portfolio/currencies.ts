// Amounts are added up as they stand, so they must be in one currency.
import { type Cell, quoteCell } from "../cell";
import type { Column, Table } from "../table/columns";
import { rowFault } from "../table/faults";
import { WEIGHT } from "./fields";

const CODES = "usd|eur|gbp|jpy|chf|cad|aud|nzd|hkd|sgd|sek|nok|dkk|cny|inr|krw|brl|mxn|zar";
export const CURRENCY = new RegExp(`(?:\\b(?:us|ca?|au?|nz|hk|s|r))?\\$|[€£¥₹]|\\b(?:${CODES})(?![a-z])`, "gi");
const BY_SIGN: Readonly<Record<string, string>> = {
  $: "USD",
  US$: "USD",
  "€": "EUR",
  "£": "GBP",
  "¥": "JPY",
  "₹": "INR",
};
const CURRENCY_HEADER =
  /^(?:(?:notional|exposure|ead|loan|trade|position)[\s_]*)?(?:currency|ccy|crncy|curr?)(?:[\s_]*code)?$/i;

function currencyIn(cell: Cell): string | undefined {
  const written = typeof cell === "string" ? cell.replace(/_/g, " ").match(CURRENCY)?.at(-1)?.toUpperCase() : undefined;
  return written && (BY_SIGN[written] ?? written);
}

/** A Currency column may be that of the quotes alone, which a header such as `Notional (USD)` settles. */
export function refuseTwoCurrencies(table: Table, amounts: Column): void {
  const stated = currencyIn(amounts.header);
  const listed =
    stated || amounts.field === WEIGHT ? undefined : table.others.find(({ header }) => CURRENCY_HEADER.test(header));
  if (!listed && amounts.cells.every((cell) => typeof cell === "number")) return;
  let first = stated;
  for (let row = 0; row < table.size; row++) {
    const own = currencyIn(amounts.cells[row]);
    const code = listed?.cells[row];
    const currency =
      own ?? (typeof code === "string" ? (currencyIn(code) ?? /^[A-Z]{3}$/.exec(code.trim())?.[0]) : undefined);
    if (!currency || currency === (first ??= currency)) continue;
    const settle = own ? "" : ` If they are converted already, say so in the header, as in ${amounts.header} (USD).`;
    throw rowFault(
      table,
      row,
      `found ${quoteCell(amounts.cells[row])} in ${currency}, where others are in ${first}. Convert all notionals to one currency.${settle}`,
      amounts,
    );
  }
}
