import type { SyntheticEvent } from "react";

/** For a button that removes itself. The keyboard would otherwise start again from the top of the page. */
export function leaveFocusInView({ currentTarget }: SyntheticEvent): void {
  currentTarget.closest<HTMLElement>("[role=tabpanel]")?.focus({ preventScroll: true });
}
