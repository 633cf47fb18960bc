import type { DeskFunction } from "./declaration";

export const COPULA_FUNCTIONS: readonly DeskFunction[] = [];
