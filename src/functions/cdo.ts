import type { DeskFunction } from "./declaration";

export const CDO_FUNCTIONS: readonly DeskFunction[] = [];
