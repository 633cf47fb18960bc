import type { PricingContext } from "../../engine/context";
import { DeskError } from "../../engine/errors";
import { addYears } from "../../engine/market/calendar";
import { survivalProbability } from "../../engine/market/curve";
import { accrualStart } from "../../engine/market/isda";
import { memberQuotes } from "../../engine/market/pool";
import { singleName } from "../../engine/market/single-name";
import { type Underlying, resolve } from "../../engine/market/underlying";
import type { ResultColumn } from "../columns";
import { type ContractTerms, SETTLEMENT_COLUMNS, SWAP_COLUMNS, swapPrice } from "../contract";
import type { CdsPrice } from "../results";

export const PRICE_COLUMNS: readonly ResultColumn<CdsPrice>[] = [
  { header: "Name", value: ({ name }) => name },
  ...SWAP_COLUMNS,
  ...SETTLEMENT_COLUMNS,
  { header: "Start", holdsDates: true, value: ({ start }) => start },
  { header: "Maturity", holdsDates: true, value: ({ maturity }) => maturity },
  { header: "Survival", value: ({ survival }) => survival },
];

/** Dates where there is a trade date, and otherwise years. */
function startAndMaturity({ market: { convention }, terms: { maturity, frequency } }: Underlying): [number, number] {
  if (convention.kind === "textbook") return [0, maturity];
  const lastDay = addYears(convention.tradeDate, maturity);
  return [accrualStart(convention, lastDay, frequency), lastDay];
}

export function cdsPrices(underlying: Underlying, terms: ContractTerms, context: PricingContext): CdsPrice[] {
  const { obligors, forwards, schedule } = resolve(underlying, context);
  const quotes = memberQuotes(underlying);
  const contract = singleName(schedule, forwards, context);
  const [start, maturity] = startAndMaturity(underlying);
  return obligors.map(({ hazard, recovery, defaulted }, row) => {
    const { label } = quotes[row];
    if (defaulted) return { name: label, survival: 0 };
    const { defaultLeg, annuity } = contract.legs(hazard);
    if (!(annuity > 0)) {
      throw new DeskError(
        `portfolio: ${label} is so near default that it pays no premium, and has no par spread. Mark it Defaulted, or write accrual=TRUE.`,
        { kind: "no-solution", argument: "portfolio", label },
      );
    }
    const protection = (1 - recovery) * defaultLeg;
    const price = swapPrice({ protection, annuity, accrued: schedule.rebate }, protection / annuity, terms);
    return { name: label, ...price, start, maturity, survival: survivalProbability(hazard, schedule.maturity) };
  });
}
