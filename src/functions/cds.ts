import type { DeskFunction } from "./declaration";

export const CDS_FUNCTIONS: readonly DeskFunction[] = [];
