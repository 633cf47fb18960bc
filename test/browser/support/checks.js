import AxeBuilder from "@axe-core/playwright";
import { expect } from "vitest";

/** Polls until the expectation holds, with patience for a busy machine. */
export const eventually = (read) => expect.poll(read, { timeout: 30_000 });

export const hasFocus = (locator) => locator.evaluate((element) => element === document.activeElement);

/** What axe finds in the page, apart from Univer's own grid and toolbar. */
export async function accessibilityFaults(page) {
  const { violations } = await new AxeBuilder({ page })
    .exclude("#spreadsheet")
    .exclude('[class*="univer-"]:not(html, body)')
    // Fluent UI's focus traps: invisible, and only there to send the focus on.
    .exclude("[data-tabster-dummy]")
    .analyze();
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}
