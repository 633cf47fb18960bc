import { afterEach, beforeAll, describe, expect, it } from "vitest";
import { call } from "../support/call.js";
import { accessibilityFaults, eventually, hasFocus } from "./support/checks.js";
import { openPlayground } from "./support/playground.js";
import { useSite } from "./support/site.js";

/** Minutes of work, so that it is still running whenever it is looked at. */
const LONG_RUN = '=CDO.TRANCHE(B5:D30, 0.03, 0.07, 5, 0.03, G9, "method=montecarlo; paths=1e9")';

const site = useSite();
let sheet, view, card;
beforeAll(async () => {
  sheet = await openPlayground(site.browser, site.address, { forcedColors: "active" });
  view = await sheet.view("Jobs");
  card = view.getByRole("group", { name: "CDO.TRANCHE, Tranches!G10" });
});
afterEach(() => expect(sheet.faults.splice(0)).toEqual([]));

const progress = async () => Number(await card.getByRole("progressbar").getAttribute("aria-valuenow"));
const runningIds = () =>
  sheet.page.evaluate(() =>
    window.copulaDesk.desk.jobs.list().flatMap(({ id, cells }) => (cells.includes("Tranches!G10") ? [id] : [])),
  );
const exact = async (...terms) =>
  (await call("CDO.TRANCHE", await sheet.values("B5:D30"), 0.03, 0.07, 5, 0.03, ...terms))[0][0];

/** How far the running estimate is from the price by quadrature, in widths of its own margin. */
async function marginsOff(correlation) {
  const [, estimate, margin] = /([\d.]+) ± ([\d.]+)/.exec(await card.innerText()) ?? [];
  return Math.abs(estimate - (await exact(correlation))) / margin;
}

describe("a long simulation, in high contrast", () => {
  it("shows its cell, its progress, the time left and an estimate with its band", async () => {
    await sheet.paste("G9:G10", [[0.3], [LONG_RUN]]);
    await card.getByRole("img", { name: /95% confidence band/ }).waitFor();
    const before = await progress();
    await eventually(progress).toBeGreaterThan(before);
    expect(await card.innerText()).toMatch(/% done\s+About .+ left/);
    expect(await marginsOff(0.3)).toBeLessThan(2.5);
    expect(sheet.page.workers().length).toBeGreaterThan(0);
  });

  it("leaves the sheet responsive meanwhile", async () => {
    const running = await runningIds();
    await sheet.type("J7", "0.45");
    await eventually(() => sheet.value("H15")).toBeCloseTo(await exact(0.45), 6);
    expect(await runningIds()).toEqual(running);
    expect(await accessibilityFaults(sheet.page)).toEqual([]);
  });

  it("gives way to a new run when an input is edited", async () => {
    const [stale] = await runningIds();
    await sheet.type("G9", "0.6");
    await eventually(() => marginsOff(0.6)).toBeLessThan(2.5);
    const running = await sheet.page.evaluate(() => window.copulaDesk.desk.jobs.list().map(({ id }) => id));
    expect(running).toHaveLength(1);
    expect(running).not.toContain(stale);
  });

  it("stops on Cancel, and says so in its cell", async () => {
    await card.getByRole("button", { name: /^Cancel/ }).press("Enter");
    await view.getByText("Nothing is running").waitFor();
    await eventually(() => sheet.value("G10")).toBe("#N/A");
    expect(await hasFocus(view)).toBe(true);
    await sheet.page.getByText("Tranches!G10: Cancelled.").waitFor();
  });

  it("runs again when its formula is entered again, until the cell is cleared", async () => {
    await sheet.select("G10");
    await sheet.page.keyboard.press("F2");
    await sheet.page.keyboard.press("Enter");
    await card.waitFor();
    await sheet.select("G10");
    await sheet.page.keyboard.press("Delete");
    await view.getByText("Nothing is running").waitFor();
  });
});
