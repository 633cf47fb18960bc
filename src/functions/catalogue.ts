import { BOOK_FUNCTIONS } from "./books/book";
import { COPULA_FUNCTIONS } from "./copulas/copula";
import { DISTRIBUTION_FUNCTIONS } from "./copulas/copula-distribution";
import { GOODNESS_FUNCTIONS } from "./copulas/copula-goodness";
import type { Declaration } from "./declaration";
import { BASKET_CONTAGION } from "./dynamics/contagion";
import { INTENSITY_FUNCTIONS } from "./dynamics/intensity";
import { MARKET_FEED } from "./market";
import { BESPOKE_FUNCTIONS } from "./marks/bespoke";
import { CALIBRATION_FUNCTIONS } from "./marks/calibration";
import { IMPLIED_FUNCTIONS } from "./marks/implied";
import { CDS_INDEX } from "./marks/index-basis";
import { BASKET_FUNCTIONS } from "./pricing/basket";
import { CDO_FUNCTIONS } from "./pricing/cdo";
import { CDS_FUNCTIONS } from "./pricing/cds";
import { NOTE_FUNCTIONS } from "./pricing/notes";
import { RAINBOW_FUNCTIONS } from "./pricing/rainbow";
import { CREDIT_RISK_FUNCTIONS } from "./risk/credit-risk";
import { MARKET_RISK_FUNCTIONS } from "./risk/market-risk";
import { SENSITIVITY_FUNCTIONS } from "./risk/sensitivities";

export const CATALOGUE: readonly Declaration[] = [
  ...BASKET_FUNCTIONS,
  BASKET_CONTAGION,
  ...CDO_FUNCTIONS,
  ...NOTE_FUNCTIONS,
  ...SENSITIVITY_FUNCTIONS,
  ...IMPLIED_FUNCTIONS,
  ...CALIBRATION_FUNCTIONS,
  ...BESPOKE_FUNCTIONS,
  ...BOOK_FUNCTIONS,
  ...CDS_FUNCTIONS,
  CDS_INDEX,
  ...COPULA_FUNCTIONS,
  ...GOODNESS_FUNCTIONS,
  ...DISTRIBUTION_FUNCTIONS,
  ...MARKET_RISK_FUNCTIONS,
  MARKET_FEED,
  ...INTENSITY_FUNCTIONS,
  ...CREDIT_RISK_FUNCTIONS,
  ...RAINBOW_FUNCTIONS,
];
