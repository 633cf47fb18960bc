import type { Example } from "./example";
import { FIRST_TO_DEFAULT } from "./first-to-default";
import { TRANCHES } from "./tranches";

export const EXAMPLES: readonly Example[] = [FIRST_TO_DEFAULT, TRANCHES];
