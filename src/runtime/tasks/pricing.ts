import type { Task } from "../task";

export const PRICING_TASKS: readonly Task<never, unknown>[] = [];
