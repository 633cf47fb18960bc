import type { Task } from "../task";

export const FITTING_TASKS: readonly Task<never, unknown>[] = [];
