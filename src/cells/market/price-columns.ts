import { DeskError } from "../../engine/errors";
import { addYears } from "../../engine/market/calendar";
import { survivalProbability } from "../../engine/market/curve";
import { accrualStart } from "../../engine/market/isda";
import type { Market } from "../../engine/market/market";
import type { MarketQuotes } from "../../engine/market/quotes";
import { singleName } from "../../engine/market/single-name";
import type { Column } from "../columns";
import type { ContractTerms } from "../contract";
import { BASIS_POINT } from "../numbers";

/** A CDS on one name. A name that has defaulted and settled has no contract left to price. */
export interface PriceRow {
  readonly label: string;
  readonly survival: number;
  readonly price?: {
    readonly spread: number;
    readonly upfront: number;
    readonly value: number;
    readonly protection: number;
    readonly annuity: number;
    readonly accrued: number;
    readonly cash: number;
    readonly start: number;
    readonly maturity: number;
  };
}

export const PRICE_COLUMNS: readonly Column<PriceRow>[] = [
  { header: "Name", value: ({ label }) => label },
  { header: "Spread", value: ({ price }) => price && price.spread / BASIS_POINT },
  { header: "Upfront", value: ({ price }) => price?.upfront },
  { header: "PV", value: ({ price }) => price?.value },
  { header: "Protection", value: ({ price }) => price?.protection },
  { header: "Annuity", value: ({ price }) => price?.annuity },
  { header: "Accrued", value: ({ price }) => price?.accrued },
  { header: "Cash", value: ({ price }) => price?.cash },
  { header: "Start", value: ({ price }) => price?.start },
  { header: "Maturity", value: ({ price }) => price?.maturity },
  { header: "Survival", value: ({ survival }) => survival },
];

/** Dates where there is a trade date, and otherwise years. */
function startAndMaturity({ convention, maturity, frequency }: MarketQuotes): [number, number] {
  if (convention.kind === "textbook") return [0, maturity];
  const lastDay = addYears(convention.tradeDate, maturity);
  return [accrualStart(convention.tradeDate, lastDay, frequency), lastDay];
}

export function priceRows(
  quotes: MarketQuotes,
  { obligors, forwards, schedule }: Market,
  terms: ContractTerms,
): PriceRow[] {
  const contract = singleName(schedule, forwards);
  const [start, maturity] = startAndMaturity(quotes);
  return obligors.map(({ hazard, recovery, defaulted }, row) => {
    const { label } = quotes.names[row];
    if (defaulted) return { label, survival: 0 };
    const { defaultLeg, annuity } = contract.legs(hazard);
    if (!(annuity > 0)) {
      throw new DeskError(
        `portfolio: ${label} is so near default that it pays no premium, and has no par spread. Mark it Defaulted, or write accrual=TRUE.`,
        "no-solution",
      );
    }
    const protection = (1 - recovery) * defaultLeg;
    const spread = protection / annuity;
    const upfront = terms.coupon === undefined ? 0 : protection - terms.coupon * annuity;
    const accrued = terms.notional * (terms.coupon ?? spread) * schedule.rebate;
    const value = terms.notional * (upfront - terms.upfront);
    const cash = terms.notional * upfront - accrued;
    return {
      label,
      survival: survivalProbability(hazard, schedule.maturity),
      price: { spread, upfront, value, protection, annuity, accrued, cash, start, maturity },
    };
  });
}
