// The playground's first moments, while parts of it are still on their way or never come.
import { describe, expect, it, onTestFinished } from "vitest";
import { eventually } from "./support/checks.js";
import { openTab } from "./support/playground.js";
import { useSite } from "./support/site.js";

const site = useSite();
const [PANE, UNIVER] = ["**/playground-pane.*.js", "**/playground-session.*.js"];

async function newContext() {
  const context = await site.browser.newContext({ viewport: { width: 1360, height: 800 } });
  onTestFinished(() => context.close());
  return context;
}

describe("the playground as it starts", () => {
  it("prices what is typed before its pane has come, which then knows the renamed sheet", async () => {
    const context = await newContext();
    let release;
    const released = new Promise((resolve) => (release = resolve));
    await context.route(PANE, (route) => released.then(() => route.continue()));
    const sheet = await openTab(context, site.address);
    await eventually(() => sheet.value("H15")).toBeTypeOf("number");
    const before = await sheet.value("H15");
    await sheet.type("C6", "900");
    await eventually(() => sheet.value("H15")).toBeGreaterThan(before);
    await sheet.page.evaluate(() => void window.univerAPI.getActiveWorkbook().getActiveSheet().setName("Mine"));
    await sheet.select("H15");
    expect(await sheet.pane.innerText()).toBe("");

    release();
    await eventually(() => sheet.pane.innerText()).toMatch(/CDO\.TRANCHE in Mine!H15[^]*Par spread/);
    expect(sheet.faults).toEqual([]);
  });

  it("gets its toolbar and its pane in a blank workbook, and beside a calculation that does not end", async () => {
    const sheet = await openTab(await newContext(), `${site.address}#new`);
    const toolbar = () => sheet.page.locator('[data-u-comp="ribbon-toolbar"]').innerText();
    await eventually(toolbar).toContain("Paste");
    await sheet.type("A1", '=BASKET.SPREAD({80;120;95}, 1, 5, 0.03, 0.3, "method=montecarlo; paths=1e9")');
    await eventually(sheet.saving).toBe("Saved in this browser");
    await sheet.reload();
    await eventually(toolbar).toContain("Paste");
    const jobs = await sheet.view("Jobs");
    await eventually(() => jobs.innerText()).toContain("BASKET.SPREAD");
    expect(sheet.faults).toEqual([]);
  });

  it("says so if its pane cannot be fetched, and still prices", async () => {
    const context = await newContext();
    await context.route(PANE, (route) => route.abort());
    const sheet = await openTab(context, site.address);
    await eventually(() => sheet.pane.innerText()).toContain("could not be loaded");
    await eventually(() => sheet.value("H15")).toBeTypeOf("number");
  });

  it("does not call a workbook damaged because the sheet's code cannot be fetched", async () => {
    const context = await newContext();
    const sheet = await openTab(context, `${site.address}#new`);
    await eventually(sheet.saving).toBe("Saved in this browser");
    await context.route(UNIVER, (route) => route.abort());
    await sheet.page.reload();
    await eventually(sheet.notices).toContain("Reload the page");
    await sheet.press("Dismiss");
    await sheet.press("Recent");
    await sheet.page.getByRole("button", { name: /^Workbook/ }).click();
    await eventually(sheet.notices).toContain("Reload the page");
  });
});
