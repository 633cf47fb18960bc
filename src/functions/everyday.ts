import type { Declaration } from "./declaration";
import { MARKET_FEED } from "./market";
import { BASKET_FUNCTIONS } from "./pricing/basket";
import { CDO_FUNCTIONS } from "./pricing/cdo";
import { CDS_FUNCTIONS } from "./pricing/cds";

/** What a workbook in Excel has at hand. The first use of any other function fetches the rest. */
export const EVERYDAY_FUNCTIONS: readonly Declaration[] = [
  ...BASKET_FUNCTIONS,
  ...CDO_FUNCTIONS,
  ...CDS_FUNCTIONS,
  MARKET_FEED,
];
