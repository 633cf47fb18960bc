import type { Example } from "./example";

/** The first is the one that the playground opens on. */
export const EXAMPLES: readonly Example[] = [];
