import type { Task } from "../task";
import { BOOK_TASKS } from "./book";
import { CREDIT_RISK_TASKS } from "./credit-risk";
import { DYNAMICS_TASKS } from "./dynamics";
import { FITTING_TASKS } from "./fitting";
import { IMPLIED_TASKS } from "./implied";
import { PRICING_TASKS } from "./pricing";
import { RAINBOW_TASKS } from "./rainbow";
import { SENSITIVITY_TASKS } from "./sensitivities";
import { SIMULATION_TASKS } from "./simulation";
import { STANDARD_ERROR_TASKS } from "./standard-errors";
import { STATISTICS_TASKS } from "./statistics";

/** Every task that a worker can be asked to run. */
export const TASKS: readonly Task<never, unknown>[] = [
  ...PRICING_TASKS,
  ...SENSITIVITY_TASKS,
  ...SIMULATION_TASKS,
  ...FITTING_TASKS,
  ...DYNAMICS_TASKS,
  ...STANDARD_ERROR_TASKS,
  ...STATISTICS_TASKS,
  ...IMPLIED_TASKS,
  ...CREDIT_RISK_TASKS,
  ...RAINBOW_TASKS,
  ...BOOK_TASKS,
];
