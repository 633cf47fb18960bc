import { BASKET_FUNCTIONS } from "./basket";
import { CDO_FUNCTIONS } from "./cdo";
import { CDS_FUNCTIONS } from "./cds";
import { BASKET_CONTAGION } from "./contagion";
import { COPULA_FUNCTIONS } from "./copula";
import { DISTRIBUTION_FUNCTIONS } from "./copula-distribution";
import { GOODNESS_FUNCTIONS } from "./copula-goodness";
import { CREDIT_RISK_FUNCTIONS } from "./credit-risk";
import type { Declaration } from "./declaration";
import { MARKET_FEED } from "./market";
import { INTENSITY_FUNCTIONS } from "./intensity";
import { IMPLIED_FUNCTIONS } from "./implied";
import { MARKET_RISK_FUNCTIONS } from "./market-risk";
import { RAINBOW_FUNCTIONS } from "./rainbow";
import { SENSITIVITY_FUNCTIONS } from "./sensitivities";

export const CATALOGUE: readonly Declaration[] = [
  ...BASKET_FUNCTIONS,
  BASKET_CONTAGION,
  ...CDO_FUNCTIONS,
  ...SENSITIVITY_FUNCTIONS,
  ...IMPLIED_FUNCTIONS,
  ...CDS_FUNCTIONS,
  ...COPULA_FUNCTIONS,
  ...GOODNESS_FUNCTIONS,
  ...DISTRIBUTION_FUNCTIONS,
  ...MARKET_RISK_FUNCTIONS,
  MARKET_FEED,
  ...INTENSITY_FUNCTIONS,
  ...CREDIT_RISK_FUNCTIONS,
  ...RAINBOW_FUNCTIONS,
];
