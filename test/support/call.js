import { createDesk } from "../../src/functions/desk";

/** `call` straight from the source, with no build and no workers. */
export const { call } = createDesk();
