import { BOOK_VIEW } from "./book";
import { CONTRACTS_VIEW } from "./contracts";
import { LOSS_VIEW } from "./loss";
import { MARKS_VIEW } from "./marks";
import { NOTE_VIEW } from "./note";
import type { View } from "./view";

/** The first that serves a deal is shown. A function with none still shows how its inputs were read. */
export const VIEWS: readonly View[] = [MARKS_VIEW, BOOK_VIEW, NOTE_VIEW, LOSS_VIEW, CONTRACTS_VIEW];
