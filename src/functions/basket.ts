import type { DeskFunction } from "./declaration";

export const BASKET_FUNCTIONS: readonly DeskFunction[] = [];
