import { CREDIT_AT_RISK } from "./credit-at-risk";
import type { Example } from "./example";
import { FIRST_TO_DEFAULT } from "./first-to-default";
import { FIT_THEN_PRICE } from "./fit-then-price";
import { HEDGING } from "./hedging";
import { INDEX_TRANCHES } from "./index-tranches";
import { LIVE_BOOK } from "./live-book";
import { LOAN_BOOK } from "./loan-book";
import { MORNING_MARKS } from "./morning-marks";
import { SOLVED_NOTE } from "./solved-note";
import { TRANCHES } from "./tranches";
import { VALUE_AT_RISK } from "./value-at-risk";

export const EXAMPLES: readonly Example[] = [
  FIRST_TO_DEFAULT,
  TRANCHES,
  INDEX_TRANCHES,
  FIT_THEN_PRICE,
  HEDGING,
  MORNING_MARKS,
  LIVE_BOOK,
  SOLVED_NOTE,
  LOAN_BOOK,
  VALUE_AT_RISK,
  CREDIT_AT_RISK,
];
